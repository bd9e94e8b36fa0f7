(** [close]: no point satisfies a contradiction. Proof.v then turns to the side that is waiting. *)

From Oddcheck Require Export State.

Definition is_contradiction (f : fact) : bool :=
  match terms f, low (sides f), high (sides f) with
  | [], _, _ => negb (contains (strict f) (sides f) 0)
  | _, Some l, Some h => if strict f then Qle_bool h l else negb (Qle_bool l h)
  | _, _, _ => false
  end.

Lemma contradiction_sound z f : is_contradiction f = true -> ~ True_at z f.
Proof.
  unfold is_contradiction, True_at. destruct (terms f) as [|entry rest].
  - intros H Inside%contains_iff. cbn [value] in Inside. now rewrite Inside in H.
  - generalize (value (entry :: rest) z) as v. intros v. unfold inside.
    destruct (low _) as [l|], (high _) as [h|]; try discriminate.
    destruct (strict f); [destruct (at_most_spec h l)|destruct (at_most_spec l h)];
      cbn; (discriminate || lra).
Qed.

Definition close_rule (k : knowledge) (step : json) : result unit :=
  let? o := step_keys ["fact"]%string [] step in
  let? f := named_fact k o in
  require is_contradiction f else "the fact is no contradiction";
  Ok tt.

Theorem close_sound k z step u : close_rule k step = Ok u -> ~ Satisfies k z.
Proof.
  unfold close_rule. intros H Sat. next H as o Keys. next H as f Named. passed H as Contradiction.
  eapply contradiction_sound, named_fact_sound; eassumption.
Qed.
