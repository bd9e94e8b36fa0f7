(** Points and rays. They choose no pair: pairs/Listed.v has made columns of those in use. *)

From Oddcheck Require Export Refutation.
Local Open Scope string_scope.
Local Open Scope Q_scope.

Definition read_point (M : model) (what : string) (j : json) : result point :=
  let n := size (columns M) in
  let? values := exactly n number what j in
  let write '(j, t) v := (Z.succ j, if is_zero v then t else set t j v) in
  let '(_, t) := fold_left write values (0%Z, constant n 0) in
  Ok (get t).

(** [z] is whole in the integer columns, and lies in [shape r] for each range [r] of the model. *)
Definition check_vector (M : model) (shape : range -> range) (what : string) (z : point)
    : result unit :=
  let is_continuous := continuous_table M (size (columns M)) in
  let? _ := check_each (fun j r =>
    require contains false (shape r) (z j) else what ++ " breaks a bound of column " ++ spell j;
    require is_whole (z j) || get is_continuous j
      else what ++ " is fractional in column " ++ spell j;
    Ok tt) 0 (columns M) in
  check_each (fun i '(a, r) =>
    require contains false (shape r) (evaluate a z) else what ++ " breaks row " ++ spell i;
    Ok tt) 0 (rows M).

Record Fits (M : model) (shape : range -> range) (z : point) : Prop := {
  fits_bounds : forall j r, nth_error (columns M) j = Some r -> within (shape r) (z (Z.of_nat j));
  fits_integers :
    forall j, (0 <= j < Z.of_nat (length (columns M)))%Z -> ~ In j (continuous M) -> whole (z j);
  fits_rows : forall a r, In (a, r) (rows M) -> within (shape r) (value a z)
}.

Lemma check_vector_sound M shape what z u : check_vector M shape what z = Ok u -> Fits M shape z.
Proof.
  unfold check_vector. intros Rows. next Rows as u' Columns. split.
  - intros j r Column. apply (check_each_nth _ _ _ _ Columns) in Column. passed Column as Bounds.
    now apply within_inside, contains_iff.
  - intros j Below Integer. destruct (nth_error (columns M) (Z.to_nat j)) as [r|] eqn:Column.
    2: { apply nth_error_None in Column. lia. }
    apply (check_each_nth _ _ _ _ Columns) in Column. rewrite Z.add_0_l, Z2Nat.id in Column by lia.
    unneeded Column. passed Column as Whole.
    apply orb_true_iff in Whole as [?%is_whole_sound|?%continuous_table_spec]; easy.
  - intros a r [i Row]%In_nth_error. apply (check_each_nth _ _ _ _ Rows) in Row.
    passed Row as Sides.
    apply within_inside. rewrite <- evaluate_eq. now apply contains_iff.
Qed.

(** * Points *)

Definition check_point (M : model) (j : json) : result point :=
  let? z := read_point M "the point" j in
  let? _ := check_vector M (fun r => r) "the point" z in
  Ok z.

Lemma check_point_sound M j z : check_point M j = Ok z -> feasible M z [].
Proof.
  unfold check_point. intros H. next H as z' Read. next H as u Checked. injection H as <-.
  apply check_vector_sound in Checked as [Bounds Integers Rows].
  split; [exact Bounds|exact Integers|].
  intros i a r Row%nth_error_In%Rows. rewrite within_inside in *. cbn [sum]. now rewrite Qplus_0_r.
Qed.

Definition check_value (M : model) (v : Q) (j : json) : result unit :=
  let? z := check_point M j in
  require equal (offset M + evaluate (cost M) z) v else "the point has another objective";
  Ok tt.

Theorem check_value_sound M v j u : check_value M v j = Ok u ->
  exists z, feasible M z [] /\ objective M z [] == v.
Proof.
  unfold check_value. intros H. next H as z Point. exists z.
  split; [eapply check_point_sound, Point|].
  unfold objective. cbn [sum]. rewrite Qplus_0_r, <- evaluate_eq.
  now destruct (equal_spec (offset M + evaluate (cost M) z) v).
Qed.

(** * Rays *)

(** The directions in which one can go for ever without leaving the range. *)
Definition directions (r : range) : range :=
  Range (option_map (fun _ => 0) (low r)) (option_map (fun _ => 0) (high r)).

Lemma within_directions r v d t w :
  within r v -> within (directions r) d -> 0 <= t -> w == v + t * d -> within r w.
Proof.
  rewrite !within_inside. destruct r as [[l|] [h|]]; unfold inside; cbn; intuition nra.
Qed.

Definition moved (z : point) (t : Q) (ray : point) : point := fun j => z j + t * ray j.

Lemma moved_value a z t ray : value a (moved z t ray) == value a z + t * value a ray.
Proof. induction a as [|[j c] a IH]; cbn [value]; [|rewrite IH; unfold moved]; lra. Qed.

Lemma moved_feasible M z t ray :
  feasible M z [] -> Fits M directions ray -> whole t -> 0 <= t -> feasible M (moved z t ray) [].
Proof.
  intros [Bounds Integers Rows] [Bounds' Integers' Rows'] Whole Nonnegative. split.
  - intros j r Column. eapply within_directions; eauto. reflexivity.
  - intros j Below Integer. apply whole_plus, whole_times; auto.
  - intros i a r Row. eapply within_directions; eauto using nth_error_In. rewrite moved_value. lra.
Qed.

Lemma far_enough gain gap : 0 < gain -> exists t, whole t /\ 0 <= t /\ gap < t * gain.
Proof.
  intros Positive. destruct (Qlt_le_dec gap 0); [exists 0; split; [apply (whole_integer 0)|lra]|].
  exists (inject_Z (floor (gap / gain) + 1)). split; [apply whole_integer|]. push_integers.
  pose proof (floor_spec (gap / gain)). assert (gap == gap / gain * gain) by (field; lra). nra.
Qed.

Definition check_unbounded (M : model) (start direction : json) : result unit :=
  let? _ := check_point M start in
  let? ray := read_point M "the ray" direction in
  let? _ := check_vector M directions "the ray" ray in
  let change := evaluate (cost M) ray in
  require is_positive (if maximize M then change else - change)
    else "the ray does not improve the objective";
  Ok tt.

Theorem check_unbounded_sound M start direction u :
  check_unbounded M start direction = Ok u ->
  forall v, exists z, feasible M z [] /\ beats M (objective M z []) v.
Proof.
  unfold check_unbounded. intros H v. next H as z Point. next H as ray Read. next H as u' Ray.
  apply check_point_sound in Point. apply check_vector_sound in Ray.
  set (gain := if maximize M then _ else _) in H.
  destruct (is_positive_spec gain) as [Gain|]; [|discriminate].
  destruct (far_enough gain
              (if maximize M then v - objective M z [] else objective M z [] - v) Gain)
    as (t & Whole & Nonnegative & Far).
  exists (moved z t ray). split; [now apply moved_feasible|]. unfold beats, objective, gain in *.
  destruct (maximize M); rewrite moved_value; rewrite evaluate_eq in Far; lra.
Qed.
