(** From the spelling of a number to its exact value. *)

From Coq Require Import Strings.Byte Ring_theory Uint63.
From Oddcheck Require Export Rationals Characters.
Local Open Scope Z_scope.

(** Digits are listed lowest first. A [Decimal] is its digits times 10 to the power [shift]. *)
Inductive numeral :=
  | Decimal (negative : bool) (digits : list Z) (shift : Z)
  | Fraction (negative : bool) (above below : list Z).

Definition ten : Z := 10.

Definition with_sign (negative : bool) (digits : list Z) : Z :=
  if negative then - positional ten digits else positional ten digits.

Definition scan_sign (s : list byte) : bool * list byte :=
  match s with "-" :: s => (true, s) | "+" :: s => (false, s) | _ => (false, s) end%byte.

(** Puts the leading digits of [s] before [digits], and returns the rest of [s] too. *)
Fixpoint scan_digits (s : list byte) (digits : list Z) : list Z * list byte :=
  match s with
  | b :: rest =>
      match digit b with Some d => scan_digits rest (to_Z d :: digits) | None => (digits, s) end
  | [] => (digits, [])
  end.

(** [[0-9]+], to the end. *)
Definition scan_last_digits (s : list byte) : option (list Z) :=
  match scan_digits s [] with ((_ :: _) as digits, []) => Some digits | _ => None end.

(** [([eEdD][+-]?[0-9]+)?], to the end. *)
Definition scan_exponent (s : list byte) : option Z :=
  match s with
  | [] => Some 0
  | ("e" | "E" | "d" | "D")%byte :: s =>
      let '(negative, s) := scan_sign s in option_map (with_sign negative) (scan_last_digits s)
  | _ => None
  end.

Definition scan (spelling : string) : option numeral :=
  let '(negative, s) := scan_sign (list_byte_of_string spelling) in
  let '(before, s) := scan_digits s [] in
  match before, s with
  | _ :: _, "/"%byte :: s => option_map (Fraction negative before) (scan_last_digits s)
  | _, _ =>
      let '(digits, s) :=
        match s with "."%byte :: s => scan_digits s before | _ => (before, s) end in
      if is_empty digits then None else
      option_map (fun exponent => Decimal negative digits (exponent - (size digits - size before)))
                 (scan_exponent s)
  end.

(** [10 ^ n], by squaring. *)
Definition power_of_ten (n : Z) : Z := match n with Zpos n => pow_pos Z.mul ten n | _ => 1 end.

(** [None] for a zero denominator. *)
Definition numeral_value (n : numeral) : option Q :=
  match n with
  | Decimal negative digits shift =>
      Some ((with_sign negative digits * power_of_ten shift) # Z.to_pos (power_of_ten (- shift)))
  | Fraction negative above below =>
      match positional ten below with Zpos d => Some (with_sign negative above # d) | _ => None end
  end.
