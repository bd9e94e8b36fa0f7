(** The theorem: if the checker accepts some bytes, then they state a model and a claim, and the
    claim holds for that model. Definitions.v has [holds], and reader/Statement.v has [parse]. *)

From Oddcheck Require Import Checker.

Lemma check_reached_sound M reached point u :
  check_reached M reached point = Ok u -> forall v, reached = Some v -> attained M v.
Proof. intros H v ->. destruct point; [eapply check_value_sound, H|discriminate]. Qed.

Lemma check_bound_sound most_digits M bound proof u :
  check_bound most_digits M bound proof = Ok u -> forall v, bound = Some v -> unbeaten M v.
Proof.
  intros H v -> z Feasible Beats. destruct proof; [|discriminate].
  apply (refute_sound _ _ _ _ _ z H Feasible). now intros ? [= <-].
Qed.

Lemma check_claim_sound most_digits M c e u : check_claim most_digits M c e = Ok u -> holds M c.
Proof.
  destruct e as [point ray proof], c as [v| | |reached bound]; unfold check_claim; intros H.
  - destruct ray; [discriminate|]. next H as u' Reached.
    split; eauto using check_reached_sound, check_bound_sound.
  - destruct point, ray, proof; try discriminate.
    intros z Feasible. now apply (refute_sound _ _ _ _ _ z H Feasible).
  - destruct point, ray, proof; try discriminate. eapply check_unbounded_sound, H.
  - destruct ray; [discriminate|]. next H as u' Reached.
    split; eauto using check_reached_sound, check_bound_sound.
Qed.

Theorem soundness : forall most_digits bytes claim,
  check most_digits bytes = Ok claim ->
  exists M, parse bytes = Some (M, claim) /\ holds M claim.
Proof.
  unfold check, parse. intros most_digits bytes claim H.
  next H as data Json. unneeded H. next H as certificate Keys. next H as e Evidence.
  next H as [M c] Statement. next H as u Checked. injection H as <-.
  exists M. split; [reflexivity|]. eapply check_claim_sound, Checked.
Qed.
