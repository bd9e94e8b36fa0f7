(** The theorem: if the checker accepts some bytes, then they state a model and a claim, and the
    claim holds for that model. Definitions.v has [holds], and reader/Statement.v has [parse]. *)

From Oddcheck Require Import Checker.

Section Claims.
Variables (most_digits : Z) (M : model) (l : listing).
Hypotheses (Own : uses_own_columns M = true) (Listing : Lists (blocks M) l).
Local Notation L := (listed_model M l).

Lemma check_reached_sound reached point u :
  check_reached L reached point = Ok u -> forall v, reached = Some v -> attained M v.
Proof.
  intros H v ->. destruct point; [|discriminate].
  apply check_value_sound in H as (z & Feasible & Value).
  destruct (listed_point_attains M l z Listing Feasible) as (z' & chosen & Solution).
  exists z', chosen. now rewrite <- Value.
Qed.

Lemma check_proof_sound bound e u v :
  check_proof most_digits L l bound e = Ok u -> attained M v -> ~ Beats M bound v.
Proof.
  intros H (z & rest & Rest & Feasible & Value)%(solution_is_listed_point M l v Own Listing) Better.
  assert (Listed : Beats L bound (objective L z rest)).
  { intros b Bound%Better. rewrite listed_beats. unfold beats in *. destruct (maximize M); lra. }
  unfold check_proof in H.
  destruct (the_proof e) as [proof|], (the_unlisted e) as [unlisted|]; try discriminate.
  - destruct (unlisted_rule _ _ _ _) as [settled|] eqn:Rule; [|discriminate].
    destruct (unlisted_sound _ _ _ _ _ _ _ Rule Feasible Rest Listed) as [-> ->].
    exact (refute_sound _ _ _ _ _ _ H Feasible Listed).
  - destruct Rest as [|c rest (b & pairs & _ & _ & _ & Block & _)]; [|now destruct l].
    unneeded H. exact (refute_sound _ _ _ _ _ _ H Feasible Listed).
Qed.

Lemma check_bound_sound b e u : check_proof most_digits L l (Some b) e = Ok u -> unbeaten M b.
Proof.
  intros H v Attained Better. apply (check_proof_sound _ _ _ _ H Attained). now intros ? [= <-].
Qed.

Lemma check_claim_sound c e u : check_claim most_digits L l c e = Ok u -> holds M c.
Proof.
  unfold check_claim. intros H. destruct c as [v| | |reached bound].
  - destruct (the_ray e); [discriminate|]. next H as u' Reached.
    split; eauto using check_reached_sound, check_bound_sound.
  - destruct (the_ray e); [discriminate|]. unneeded H.
    intros v Attained. now apply (check_proof_sound _ _ _ _ H Attained).
  - destruct (the_point e), (the_ray e); try discriminate. unneeded H. intros bound.
    destruct (check_unbounded_sound _ _ _ _ H bound) as (z & Feasible & Better).
    rewrite listed_beats in Better. eauto using listed_point_attains.
  - destruct (the_ray e); [discriminate|]. next H as u' Reached.
    split; [eauto using check_reached_sound|]. intros b ->. eapply check_bound_sound, H.
Qed.

End Claims.

Theorem soundness : forall most_digits bytes claim,
  check most_digits bytes = Ok claim ->
  exists M, parse bytes = Some (M, claim) /\ holds M claim.
Proof.
  unfold check, parse. intros most_digits bytes claim H.
  next H as data Json. unneeded H. next H as certificate Keys. next H as e Evidence.
  next H as [M c] Statement. passed H as Own. unneeded H. next H as l Listing. next H as u Checked.
  injection H as <-. exists M. split; [reflexivity|].
  eapply check_claim_sound, Checked; [exact Own|eapply read_listing_sound, Listing].
Qed.
