(** Bytes, digits and UTF-8. *)

From Coq Require Import Strings.Byte Uint63 Ascii.
From Oddcheck Require Export Lists.
Local Open Scope Z_scope.

Definition byte_in (first last b : byte) : bool :=
  Ascii.leb (ascii_of_byte first) (ascii_of_byte b) &&
  Ascii.leb (ascii_of_byte b) (ascii_of_byte last).

Definition digit (b : byte) : option int :=
  match b with
  | "0" => Some 0 | "1" => Some 1 | "2" => Some 2 | "3" => Some 3 | "4" => Some 4
  | "5" => Some 5 | "6" => Some 6 | "7" => Some 7 | "8" => Some 8 | "9" => Some 9
  | _ => None
  end%byte%uint63.

Definition hex_digit (b : byte) : option Z :=
  match b with
  | "a" | "A" => Some 10 | "b" | "B" => Some 11 | "c" | "C" => Some 12
  | "d" | "D" => Some 13 | "e" | "E" => Some 14 | "f" | "F" => Some 15
  | _ => option_map to_Z (digit b)
  end%byte.

(** The bytes of a code point. Half a surrogate pair gets three bytes, which valid UTF-8 never
    holds, so different strings stay different. *)
Definition utf8 (c : Z) : list byte :=
  let tail shift := 0x80 + Z.shiftr c shift mod 64 in
  map (fun n => match Byte.of_N (Z.to_N n) with Some b => b | None => x00 end)
    (if c <? 0x80 then [c]
     else if c <? 0x800 then [0xC0 + Z.shiftr c 6; tail 0]
     else if c <? 0x10000 then [0xE0 + Z.shiftr c 12; tail 6; tail 0]
     else [0xF0 + Z.shiftr c 18; tail 12; tail 6; tail 0]).

(** What must follow the first byte of a character in UTF-8: a first and a last value a byte. *)
Definition utf8_followers (b : byte) : option (list (byte * byte)) :=
  let any := (x80, xbf) in
  match b with
  | xe0 => Some [(xa0, xbf); any]
  | xed => Some [(x80, x9f); any]
  | xf0 => Some [(x90, xbf); any; any]
  | xf4 => Some [(x80, x8f); any; any]
  | _ => if byte_in xc2 xdf b then Some [any]
         else if byte_in xe1 xef b then Some [any; any]
         else if byte_in xf1 xf3 b then Some [any; any; any]
         else None
  end.

(** * The number that digits stand for, with the lowest digit first *)

Fixpoint horner (base : Z) (digits : list Z) : Z :=
  match digits with [] => 0 | d :: higher => d + base * horner base higher end.

Fixpoint pair_up (base : Z) (digits done : list Z) : list Z :=
  match digits with
  | d :: e :: higher => pair_up base higher (d + base * e :: done)
  | last => rev_append done last
  end.

Fixpoint is_short {A} (n : nat) (l : list A) : bool :=
  match l, n with [], _ => true | _ :: l, S n => is_short n l | _, O => false end.

(** [horner] in near-linear time: it halves the list until that is short. *)
Fixpoint in_rounds (rounds : nat) (base : Z) (digits : list Z) : Z :=
  match rounds with
  | S rounds => if is_short 32 digits then horner base digits
                else in_rounds rounds (base * base) (pair_up base digits [])
  | O => horner base digits
  end.

Definition positional : Z -> list Z -> Z := in_rounds 64.

Lemma pair_up_horner base : forall digits done, exists paired,
  pair_up base digits done = rev_append done paired /\
  horner (base * base) paired = horner base digits.
Proof.
  fix IH 1. intros [|d [|e higher]] done; [now exists []|exists [d]; split; cbn; auto; ring|].
  destruct (IH higher (d + base * e :: done)) as (paired & Shape & Value).
  exists (d + base * e :: paired). split; [exact Shape|]. cbn [horner]. rewrite Value. ring.
Qed.

Lemma positional_horner base digits : positional base digits = horner base digits.
Proof.
  unfold positional. generalize 64%nat as rounds. intros rounds. revert base digits.
  induction rounds as [|rounds IH]; intros; cbn [in_rounds]; [|destruct (is_short _ _)]; auto.
  destruct (pair_up_horner base digits []) as (paired & -> & <-). apply IH.
Qed.

(** A different number for each string. *)
Definition string_code (s : string) : Z :=
  let bit (b : bool) (weight : int) := if b then weight else 0%uint63 in
  let code b :=
    let '(b0, (b1, (b2, (b3, (b4, (b5, (b6, b7))))))) := Byte.to_bits b in
    to_Z (1 + bit b0 1 + bit b1 2 + bit b2 4 + bit b3 8
            + bit b4 16 + bit b5 32 + bit b6 64 + bit b7 128)%uint63 in
  positional (to_Z 257) (fold_left (fun codes b => code b :: codes) (list_byte_of_string s) []).
