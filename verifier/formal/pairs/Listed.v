(** The listed model: a column from 0 to 1 for each listed pair, after the model's own.

    Its points are solutions of the whole model. In the other direction, a solution becomes a point
    together with the unlisted pairs that it chooses. *)

From Oddcheck Require Export Choices Refutation.

Definition zero_to_one : range := Range (Some 0) (Some 1).

(** Each nonzero entry, as its row and its term. *)
Definition entries_of (added : list (Z * column)) : list (Z * (Z * Q)) :=
  fold_left (fun done '(j, c) =>
    fold_left (fun done '(i, a) => if is_zero a then done else (i, (j, a)) :: done)
              (column_entries c) done)
    added [].

Definition extend (M : model) (added : list column) : model :=
  let n := size (columns M) in
  let new := numbered n added in
  let by_row := group (size (rows M)) (entries_of new) in
  Model (maximize M) (offset M) (append (cost M) (convert (fun '(j, c) => (j, column_cost c)) new))
        (append (columns M) (convert (fun _ => zero_to_one) added))
        (select (is_below n) (continuous M))
        (convert (fun '(i, (a, r)) => (append a (get by_row i), r)) (numbered 0 (rows M))) [].

Definition listed_model (M : model) (l : listing) : model :=
  match l with [] => M | _ => extend M (listed_columns l) end.

Lemma listed_beats M l : beats (listed_model M l) = beats M.
Proof. now destruct l. Qed.

Section Extended.
Variables (M : model) (added : list column) (z : point) (test : Z -> bool).
Local Notation n := (Z.of_nat (length (columns M))).

(** The new columns are 1 just where [test] says. *)
Hypothesis Indicates :
  forall j, (n <= j < n + Z.of_nat (length added))%Z -> z j == if test j then 1 else 0.

Lemma sum_picked g :
  sum (fun new => g (snd new) * z (fst new)) (indexed n added) == sum g (picked test n added).
Proof.
  revert Indicates. generalize n. induction added as [|c l IH]; intros i Values; [reflexivity|].
  cbn [indexed sum picked fst snd length] in *.
  rewrite sum_app, IH, (Values i) by (intros; try apply Values; lia).
  destruct (test i); cbn [sum]; lra.
Qed.

Lemma entries_of_value i capacity new :
  value (get (group capacity (entries_of new)) i) z ==
  sum (fun new => coefficient i (snd new) * z (fst new)) new.
Proof.
  rewrite value_sum, sum_group. unfold entries_of.
  induction new as [|[j c] new IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, sum_app, <- IH. cbn [fold_left sum fst snd]. unfold coefficient. clear.
  induction (column_entries c) as [|[row a] l IH] using rev_ind; [cbn [fold_left sum]; lra|].
  rewrite fold_left_app, sum_app. cbn [fold_left sum].
  destruct (is_zero_spec a) as [Zero|_]; cbn [sum fst snd]; rewrite IH; destruct (row =? i)%Z;
    rewrite ?Zero; lra.
Qed.

Lemma extend_objective rest :
  objective (extend M added) z rest == objective M z (picked test n added ++ rest).
Proof.
  unfold objective. cbn [extend offset cost].
  rewrite append_app, convert_map, numbered_indexed, size_length, value_app, sum_app, <- sum_picked.
  rewrite (value_sum (map _ _)), sum_map,
    (sum_ext _ (fun new => column_cost (snd new) * z (fst new))); [lra|].
  now intros [].
Qed.

Lemma extend_row i : match nth_error (rows M) i, nth_error (rows (extend M added)) i with
  | Some (a, r), Some (a', r') =>
      r' = r /\ value a' z == value a z + sum (coefficient (Z.of_nat i)) (picked test n added)
  | None, None => True
  | _, _ => False
  end.
Proof.
  cbn [extend rows]. rewrite convert_map, !numbered_indexed, nth_error_map, indexed_nth.
  fold form. destruct (nth_error (rows M) i) as [[a r]|]; [|exact I]. cbn [option_map].
  split; [reflexivity|].
  now rewrite append_app, value_app, entries_of_value, size_length, sum_picked.
Qed.

Lemma extend_feasible rest :
  feasible (extend M added) z rest <-> feasible M z (picked test n added ++ rest).
Proof.
  split; intros [Bounds Integers Rows]; split; cbn [extend columns continuous] in *;
    rewrite ?append_app, ?convert_map, ?select_filter, ?app_length, ?map_length, ?size_length in *.
  - intros j r Column. apply Bounds. rewrite nth_error_app1; [exact Column|]. apply nth_error_Some.
    congruence.
  - intros j Below Integer. apply Integers; [lia|]. rewrite filter_In. tauto.
  - intros i a r Row. pose proof (extend_row i) as New. rewrite Row in New.
    destruct (nth_error (rows (extend M added)) i) as [[a' r']|] eqn:Row'; [|easy].
    destruct New as [-> Value].
    apply Rows, within_inside in Row'. now rewrite within_inside, sum_app, Qplus_assoc, <- Value.
  - intros j r Column. destruct (Nat.lt_ge_cases j (length (columns M))) as [Own|New].
    { rewrite nth_error_app1 in Column; auto. }
    rewrite nth_error_app2, nth_error_map in Column by exact New.
    destruct (nth_error added _) eqn:Added; [injection Column as <-|discriminate].
    assert (j - length (columns M) < length added)%nat by (apply nth_error_Some; congruence).
    rewrite within_inside, Indicates by lia. destruct (test _); split; cbn; lra.
  - intros j Below Integer. rewrite filter_In, is_below_iff in Integer.
    destruct (Z.lt_ge_cases j n).
    + apply Integers; intuition lia.
    + rewrite Indicates by lia.
      destruct (test j); [apply (whole_integer 1)|apply (whole_integer 0)].
  - intros i a' r' Row'. pose proof (extend_row i) as New. rewrite Row' in New.
    destruct (nth_error (rows M) i) as [[a r]|] eqn:Row; [|easy]. destruct New as [-> Value].
    apply Rows, within_inside in Row. now rewrite within_inside, Value, <- Qplus_assoc, <- sum_app.
Qed.

End Extended.

Lemma new_columns_are_binary M added z j : feasible (extend M added) z [] ->
  (Z.of_nat (length (columns M)) <= j
     < Z.of_nat (length (columns M)) + Z.of_nat (length added))%Z ->
  z j == if is_positive (z j) then 1 else 0.
Proof.
  intros [Bounds Integers _] New. cbn [extend columns continuous] in *.
  rewrite append_app, convert_map, ?select_filter, ?app_length, ?map_length, ?size_length in *.
  assert (Whole : whole (z j))
    by (apply Integers; [|rewrite filter_In, is_below_iff]; intuition lia).
  specialize (Bounds (Z.to_nat j) zero_to_one).
  rewrite nth_error_app2, nth_error_map, Z2Nat.id in Bounds by lia.
  destruct (nth_error added _) eqn:Added; [|apply nth_error_None in Added; lia].
  apply within_inside in Bounds as [Low High]; [|reflexivity]. cbn in Low, High.
  pose proof (whole_gap 0 (z j) (whole_integer 0) Whole). destruct (is_positive_spec (z j)); lra.
Qed.

Theorem listed_point_attains M l z : Lists (blocks M) l ->
  feasible (listed_model M l) z [] -> attained M (objective (listed_model M l) z []).
Proof.
  intros Listing.
  pose proof (fun test => picked_is_choice _ _ test Listing (Z.of_nat (length (columns M))))
    as Choice.
  destruct l as [|part l]; intros Feasible;
    [exists z, []; now specialize (Choice (fun _ => true))|].
  cbn [listed_model] in *. pose proof (fun j => new_columns_are_binary _ _ _ j Feasible) as Binary.
  apply (extend_feasible _ _ _ _ Binary) in Feasible.
  pose proof (extend_objective _ _ _ _ Binary []) as Objective.
  rewrite app_nil_r in *. eexists z, _. split; [apply Choice|].
  split; [exact Feasible|now symmetry].
Qed.

Lemma feasible_by_sums M z these those : (forall g, sum g these == sum g those) ->
  feasible M z these -> feasible M z those.
Proof.
  intros Same [Bounds Integers Rows]. split; try assumption.
  intros i a r Row%Rows. rewrite within_inside in *. now rewrite <- Same.
Qed.

Theorem solution_is_listed_point M l v :
  uses_own_columns M = true -> Lists (blocks M) l -> attained M v ->
  exists z rest, Forall (Unlisted l) rest /\
    feasible (listed_model M l) z rest /\ objective (listed_model M l) z rest == v.
Proof.
  intros Own Listing (z & chosen & Choice & Feasible & Objective). destruct l as [|first l].
  { destruct Listing as [Blocks _]. rewrite <- Blocks in Choice. inversion Choice. subst.
    now exists z, []. }
  destruct (split_choice _ _ _ Listing Choice) as (part & rest & Picked & Rest & Sums).
  set (n := Z.of_nat (length (columns M))). destruct (Picked n) as [test <-].
  set (z' := fun j => if (j <? n)%Z then z j else if test j then 1 else 0).
  assert (Same : Agree (size (columns M)) z z').
  { intros j Below. rewrite size_length in Below. unfold z'.
    now destruct (Z.ltb_spec j n); [|lia]. }
  assert (Indicates : forall most j, (n <= j < most)%Z -> z' j == if test j then 1 else 0).
  { intros most j New. unfold z'. now destruct (Z.ltb_spec j n); [lia|]. }
  destruct (agree_feasible M z z' chosen Own Same Feasible) as [Feasible' Objective'].
  exists z', rest. split; [exact Rest|]. cbn [listed_model]. split.
  - apply (extend_feasible _ _ _ test (Indicates _)). revert Feasible'. apply feasible_by_sums.
    intros g. now rewrite sum_app.
  - rewrite (extend_objective _ _ _ test (Indicates _)), <- Objective, <- Objective'.
    unfold objective. now rewrite sum_app, Sums.
Qed.
