(** [cutoff]: the point that the proof assumes is strictly better than the bound. *)

From Oddcheck Require Export State.

Definition beats_bound (M : model) (bound : Q) : fact :=
  if maximize M
  then new_fact (nonzero (cost M)) (Range (Some (bound - offset M)) None) true
  else new_fact (negate (cost M)) (Range (Some (offset M - bound)) None) true.

Lemma beats_bound_sound M z bound :
  beats M (objective M z []) bound -> True_at z (beats_bound M bound).
Proof.
  unfold beats, beats_bound, objective. cbn [sum]. intros Beats.
  destruct (maximize M); apply new_fact_sound; rewrite ?nonzero_value, ?negate_value;
    split; cbn; (exact I || lra).
Qed.

(** [assumed] is [beats_bound], made once for the whole proof, if that has a bound. *)
Definition cutoff_rule (assumed : option fact) (step : json) : result fact :=
  let? _ := step_keys [] [] step in
  match assumed with Some f => Ok f | None => reject "the claim has no bound to cut off at" end.

Theorem cutoff_sound assumed step f : cutoff_rule assumed step = Ok f -> assumed = Some f.
Proof. unfold cutoff_rule. intros H. unneeded H. destruct assumed; congruence. Qed.
