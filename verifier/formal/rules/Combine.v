(** [combine]: a sum of facts, and of bounds that turn its form into the one asked for. *)

From Oddcheck Require Export State.

(** The summands so far add up to [sum_sides], for the form [sum_terms]. *)
Record partial_sum := Sum { sum_terms : tally; sum_sides : range; sum_strict : bool }.

Definition Sum_true (z : point) (t : partial_sum) : Prop :=
  inside (sum_strict t) (sum_sides t) (tally_value (sum_terms t) z).

Definition add_fact (k : knowledge) (t : partial_sum) (summand : Z * Q) : result partial_sum :=
  let '(number, m) := summand in
  let? f := known k number in
  require negb (is_zero m) else "a multiplier is zero";
  Ok (Sum (add_form (sum_terms t) m (terms f)) (add_range (sum_sides t) m (sides f))
          (sum_strict t || strict f)).

Lemma add_fact_sound k z t summand t' :
  Satisfies k z -> add_fact k t summand = Ok t' -> Sum_true z t -> Sum_true z t'.
Proof.
  destruct summand as [number m]. unfold add_fact. intros Sat H Old. next H as f Known.
  destruct (is_zero_spec m) as [|Nonzero]; [discriminate|]. injection H as <-.
  unfold Sum_true. cbn [sum_terms sum_sides sum_strict]. rewrite add_form_value.
  apply add_range_sound; [exact Nonzero|exact Old|]. eapply known_sound; eassumption.
Qed.

(** Takes the form [excess] away again, column by column, with the bounds. *)
Fixpoint cancel (k : knowledge) (excess : form) (r : range) : range :=
  match excess with
  | [] => r
  | (j, c) :: rest => cancel k rest (if is_zero c then r else add_range r (- c) (get (bounds k) j))
  end.

Lemma cancel_sound k z s excess : Satisfies k z ->
  forall r v, inside s r (v + value excess z) -> inside s (cancel k excess r) v.
Proof.
  intros [_ Bounds]. induction excess as [|[j c] rest IH]; cbn [cancel value]; intros r v Inside.
  - now rewrite Qplus_0_r in Inside.
  - apply IH. setoid_replace (v + value rest z) with (v + (c * z j + value rest z) + - c * z j)
      by lra.
    destruct (is_zero_spec c) as [Zero|Nonzero].
    + revert Inside. apply inside_proper. rewrite Zero. lra.
    + rewrite <- (orb_false_r s). apply add_range_sound; [lra|exact Inside|apply Bounds].
Qed.

Definition combine_rule (s : scope) (k : knowledge) (step : json) : result fact :=
  let? o := step_keys ["facts"; "multipliers"]%string ["terms"]%string step in
  let? summands := parallel pair "" o "facts" integer "multipliers" number in
  let? t := fold_ok (add_fact k) summands (Sum (empty (for_sum (space s))) only_zero false) in
  match lookup o "terms" with
  | None => Ok (new_fact (to_form (sum_terms t)) (sum_sides t) (sum_strict t))
  | Some asked =>
      let? a := read_form (width s) asked in
      let excess := to_form (add_form (sum_terms t) (-1) a) in
      Ok (new_fact a (cancel k excess (sum_sides t)) (sum_strict t))
  end.

Theorem combine_sound s k z step f : Satisfies k z -> combine_rule s k step = Ok f -> True_at z f.
Proof.
  unfold combine_rule. intros Sat H. next H as o Keys. unneeded H. next H as t Added.
  assert (Total : Sum_true z t).
  { apply (fold_ok_invariant _ (fun _ => Sum_true z)) in Added; [exact Added| |].
    - intros ? ? ? ?. now apply add_fact_sound.
    - unfold Sum_true. cbn [sum_terms]. rewrite tally_empty. apply inside_only_zero. }
  destruct (lookup o "terms"); [next H as a Asked|]; injection H as <-; apply new_fact_sound.
  - apply (cancel_sound k z); [exact Sat|]. revert Total. apply inside_proper.
    rewrite to_form_value, add_form_value. lra.
  - now rewrite to_form_value.
Qed.
