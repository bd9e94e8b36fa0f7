(** [split]: a form that is always whole is at most k, or at least k + 1. *)

From Oddcheck Require Export State.

(** The two sides. *)
Definition split_rule (s : scope) (step : json) : result (fact * fact) :=
  let? o := step_keys ["terms"; "at"]%string [] step in
  let? a := read_form (width s) (field o "terms") in
  let? k := number "at" (field o "at") in
  require integral s a else not_integral;
  require is_whole k else "the split is at a fractional value";
  Ok (Fact a (Range None (Some k)) false, Fact a (Range (Some (k + 1)) None) false).

Theorem split_sound s z step first second :
  Typed s z -> split_rule s step = Ok (first, second) -> True_at z first \/ True_at z second.
Proof.
  unfold split_rule. intros Types H. unneeded H. next H as a Form. next H as k At.
  passed H as Integral. passed H as Whole. injection H as <- <-. unfold True_at, inside. cbn.
  destruct (Qlt_le_dec k (value a z)); [right|now left]. split; [|exact I].
  apply whole_gap; eauto using is_whole_sound, integral_whole.
Qed.

(** Takes up one side. On one column with the value 1 or -1, it is a bound as well. *)
Definition enter (s : scope) (k : knowledge) (number : Z) (side : fact) : knowledge :=
  let k := learn k number side in
  match terms side with
  | [(j, c)] => if equal (c * c) 1 then narrow s k j (scale c (sides side)) else k
  | _ => k
  end.

Lemma enter_sound s k z number side :
  Typed s z -> Satisfies k z -> True_at z side -> Satisfies (enter s k number side) z.
Proof.
  intros Types Sat Side. pose proof (learn_sound k z number side Sat Side) as Learnt.
  unfold enter, True_at in *. destruct (terms side) as [|[j c] [|]]; try exact Learnt.
  destruct (equal_spec (c * c) 1) as [Unit|_]; [|exact Learnt].
  apply narrow_sound; [exact Types|exact Learnt|].
  setoid_replace (z j) with (c * value [(j, c)] z).
  - apply scale_sound; [nra|]. eapply inside_closed, Side.
  - cbn [value]. now rewrite Qplus_0_r, Qmult_assoc, Unit, Qmult_1_l.
Qed.
