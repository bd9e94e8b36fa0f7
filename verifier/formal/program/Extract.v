(** Writes the checker as OCaml. Every directive is trusted: those of Coq's standard library, and
    the four below, without which these functions would go through a number bit by bit. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt ExtrOcamlNativeString.
From Coq Require Import ExtrOCamlInt63 ExtrOCamlPArray.
From Oddcheck Require Checker.

Extract Constant BinInt.Z.gcd => "Big_int_Z.gcd_big_int".

Extract Constant BinInt.Z.sqrt =>
  "Big_int_Z.(fun n -> if sign_big_int n < 0 then zero_big_int else sqrt_big_int n)".

Extract Constant Uint63.to_Z => "(fun i ->
  let most = Stdlib.max_int in
  if Uint63.le i (Uint63.of_int most) then Big_int_Z.big_int_of_int (Uint63.to_int_min i most)
  else Big_int_Z.big_int_of_int64 (Uint63.to_int64 i))".

Extract Constant Uint63.of_Z => "(fun z ->
  if Big_int_Z.is_int_big_int z then Uint63.of_int (Big_int_Z.int_of_big_int z)
  else Uint63.of_int64 (Big_int_Z.int64_of_big_int (Big_int_Z.extract_big_int z 0 63)))".

(** Coq 8.16 garbles this type where it is inlined. *)
Extraction NoInline PArray.array.

Extraction "proved.ml" Checker.check.
