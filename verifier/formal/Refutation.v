(** From a model to the first state of its proof, and from the proof's end back to the model.
    Here no pair is chosen: pairs/Listed.v has made columns of those that count. *)

From Oddcheck Require Export Proof.

Definition continuous_table (M : model) (capacity : Z) : table bool :=
  mark (continuous M) (constant capacity false).

Lemma continuous_table_spec M capacity j :
  get (continuous_table M capacity) j = true <-> In j (continuous M).
Proof. unfold continuous_table. rewrite get_mark, get_constant. intuition discriminate. Qed.

(** Each step adds at most one fact and one column. The capacities bear on speed alone. *)
Definition first_scope (M : model) (steps : Z) : scope :=
  let n := size (columns M) in
  let most_columns := (n + steps)%Z in
  let most_items := (most_columns + size (rows M) + steps)%Z in
  Scope n (continuous_table M most_columns)
        (Workspace (new_blank most_columns) (new_blank most_columns) (new_blank most_items)
                   (constant most_items false) (constant most_columns false)).

Definition first_knowledge (M : model) (s : scope) (steps : Z) : knowledge :=
  Knowledge
    (fill (fun _ '(a, r) => Some (Fact a r false)) 0 (rows M)
          (constant (size (rows M) + steps) None))
    (fill (fun j r => as_bounds s j false r) 0 (columns M) (constant (width s + steps) anything)).

Lemma feasible_typed M steps z : feasible M z [] -> Typed (first_scope M steps) z.
Proof.
  intros Feasible j [Below%is_below_iff Integer]%andb_true_iff.
  cbn [first_scope width is_continuous] in *. rewrite size_length in Below.
  apply (keeps_integers M z [] Feasible j Below). rewrite <- continuous_table_spec.
  intros Continuous. now rewrite Continuous in Integer.
Qed.

Lemma feasible_satisfies M s steps z :
  feasible M z [] -> Typed s z -> Satisfies (first_knowledge M s steps) z.
Proof.
  intros Feasible Types. split; apply everywhere_fill.
  - now apply everywhere_constant.
  - intros i [a r] Row%(keeps_rows M z [] Feasible)%within_inside f [= <-].
    cbn [sum] in Row. now rewrite Qplus_0_r in Row.
  - apply everywhere_constant. intros j. apply inside_anything.
  - intros j r Column. apply as_bounds_sound; [exact Types|].
    now apply within_inside, (keeps_bounds M z []).
Qed.

(** * The columns of [floor] are none of the model's *)

(** The reader has seen to this already. Testing it again spares a proof about the reader. *)
Definition uses_own_columns (M : model) : bool :=
  let n := size (columns M) in fits n (cost M) && forallb (fun row => fits n (fst row)) (rows M).

Lemma agree_feasible M z z' chosen : uses_own_columns M = true -> Agree (size (columns M)) z z' ->
  feasible M z chosen -> feasible M z' chosen /\ objective M z' chosen = objective M z chosen.
Proof.
  intros [Cost Rows]%andb_true_iff Same [Bounds Integers Sides]. split; [split|].
  - intros j r Column. rewrite Same; [auto|]. rewrite size_length.
    assert (j < length (columns M))%nat by (apply nth_error_Some; congruence). lia.
  - intros j Below. rewrite Same; [auto|]. now rewrite size_length.
  - intros i a r Row. rewrite forallb_forall in Rows.
    rewrite (agree_value _ a z z' (Rows _ (nth_error_In _ _ Row)) Same). auto.
  - unfold objective. now rewrite (agree_value _ _ z z' Cost Same).
Qed.

(** * A whole proof *)

(** What a proof assumes of the value [v] of its point. *)
Definition Beats (M : model) (bound : option Q) (v : Q) : Prop :=
  forall b, bound = Some b -> beats M v b.

Definition refute (most_digits : Z) (M : model) (bound : option Q) (proof : json) : result unit :=
  let? steps := list_of (fun _ step => Ok step) "the proof" proof in
  require uses_own_columns M else "the model has an index out of range";
  let s := first_scope M (size steps) in
  run (option_map (beats_bound M) bound) (power_of_ten (most_digits + 1)) (size (rows M)) 0
      (State s (first_knowledge M s (size steps)) []) steps.

Theorem refute_sound most_digits M bound proof u z : refute most_digits M bound proof = Ok u ->
  feasible M z [] -> ~ Beats M bound (objective M z []).
Proof.
  unfold refute. intros H Feasible Better. next H as steps Steps.
  passed H as Own. eapply run_sound with (z := z) in H as (z' & Same & Nowhere).
  2: { cbn [current_scope first_scope width]. rewrite size_length. lia. }
  destruct (agree_feasible M z z' [] Own Same Feasible) as [Feasible' Objective].
  pose proof (feasible_typed M (size steps) z' Feasible') as Types. apply Nowhere. split.
  - exact Types.
  - destruct bound as [v|]; [|discriminate]. intros f [= <-]. apply beats_bound_sound.
    rewrite Objective. now apply Better.
  - left. now apply feasible_satisfies.
Qed.
