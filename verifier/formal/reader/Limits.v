(** Refuses a file whose numbers are too long, before any of them is written out: ["1e999999999"]
    takes 13 bytes in a file and 400 MB in memory. Nothing here makes a claim true. *)

From Oddcheck Require Export Fields.
Local Open Scope Z_scope.

Section Limit.
Variable most_digits : Z.

Definition past_limit {A} (what : string) : result A :=
  Fail Unreadable (what ++ " (raise --max-digits)").

Definition float_exponent : Z := 400.

(** Exponents beyond the range of floating point share one allowance. Returns what is left of it. *)
Definition allow_numeral (allowance : Z) (n : numeral) : result Z :=
  let '(length, shift) := match n with
                          | Decimal _ digits shift => (size digits, shift)
                          | Fraction _ above below => (size above + size below, 0)
                          end in
  if most_digits <? Z.max (length + Z.max 0 shift) (- shift)
  then past_limit ("a number has more than " ++ spell most_digits ++ " digits")
  else if Z.abs shift <=? float_exponent then Ok allowance
  else if Z.abs shift <=? allowance then Ok (allowance - Z.abs shift)
  else past_limit "too many numbers have huge exponents".

Fixpoint allow_json (depth : nat) (allowance : Z) (j : json) : result Z :=
  match j, depth with
  | (JString s | JDecimal s), _ =>
      match scan s with Some n => allow_numeral allowance n | None => Ok allowance end
  | JArray items, S depth => fold_ok (allow_json depth) items allowance
  | JObject members, S depth =>
      fold_ok (fun allowance '(key, content) =>
        if among ["name"; "names"; "reading"]%string key then Ok allowance  (* never numbers *)
        else allow_json depth allowance content) members allowance
  | _, _ => Ok allowance
  end.

(** The allowance is 100 numbers of the greatest length. *)
Definition allow_numbers (data : json) : result Z := allow_json 64 (100 * most_digits) data.

End Limit.
