(** What is odd in a sum of slacks: a constant, and some columns. *)

From Oddcheck Require Export Slack.

Record odd_part := Odd { odd_constant : Z; odd_columns : list Z }.

Definition odd_value (z : point) (o : odd_part) : Q :=
  inject_Z (odd_constant o) + sum z (odd_columns o).

Definition nothing_odd : odd_part := Odd 0 [].

Lemma nothing_odd_value z : odd_value z nothing_odd == 0.
Proof. reflexivity. Qed.

(** Takes time in proportion to the first part. *)
Definition join (new old : odd_part) : odd_part :=
  Odd (odd_constant new + odd_constant old) (rev_append (odd_columns new) (odd_columns old)).

Lemma join_value z new old : odd_value z (join new old) == odd_value z new + odd_value z old.
Proof.
  unfold odd_value, join. cbn [odd_constant odd_columns]. rewrite sum_rev_append. push_integers.
  lra.
Qed.

Definition odd_in (a : form) : list Z :=
  fold_left (fun columns '(j, c) => if is_odd (floor c) then j :: columns else columns) a [].

Lemma odd_in_spec s z a : Typed s z -> integral s a = true ->
  even (value a z - sum z (odd_in a)) /\ Forall (fun j => is_integer s j = true) (odd_in a).
Proof.
  intros Types. unfold odd_in. induction a as [|[j c] a IH] using rev_ind.
  - split; [now exists 0%Z|constructor].
  - unfold integral. rewrite forallb_app, fold_left_app, value_app. cbn [fold_left value].
    intros [[[k Even] Integers]%IH (Column & Whole%is_whole_floor & _)%integral_cons]%andb_true_iff.
    destruct (Types j Column) as [n Value]. destruct (is_odd_spec (floor c)) as [half Half].
    rewrite <- Whole in Half. destruct (is_odd (floor c)); (split; [|auto]);
      exists (k + half * n)%Z; push_integers; cbn [sum]; rewrite Half, Value; lra.
Qed.

Definition odd_of_slack (l : slack) : odd_part := Odd (side l) (odd_in (measured l)).

Lemma slack_parity s z l : Typed s z -> Exact s z l ->
  even (slack_value z l - odd_value z (odd_of_slack l)).
Proof.
  intros Types [Integral _]. destruct (odd_in_spec s z _ Types Integral) as [[k Even] _].
  destruct (integral_whole s z _ Types Integral) as [n Value].
  unfold slack_value, odd_value. cbn [odd_of_slack odd_constant odd_columns].
  destruct (from_high l); [exists (k - n)%Z|exists (k - side l)%Z]; push_integers; lra.
Qed.

Definition odd_of_slacks (slacks : list slack) : odd_part :=
  fold_left (fun o l => join (odd_of_slack l) o) slacks nothing_odd.

Lemma slacks_parity s z slacks : Typed s z -> Forall (Exact s z) slacks ->
  even (sum (slack_value z) slacks - odd_value z (odd_of_slacks slacks)).
Proof.
  intros Types. unfold odd_of_slacks. induction slacks as [|l slacks IH] using rev_ind.
  - now exists 0%Z.
  - intros [[k Before]%IH Last%Forall_inv]%Forall_app.
    destruct (slack_parity s z l Types Last) as [n New].
    rewrite fold_left_app, sum_app. cbn [fold_left sum]. rewrite join_value.
    exists (k + n)%Z. push_integers. lra.
Qed.

(** * Two lists of columns that are equal modulo 2 *)

Definition add_columns (c : Q) (columns : list Z) (t : tally) : tally :=
  fold_left (fun t j => add_term t j c) columns t.

Lemma add_columns_value z c columns : forall t,
  tally_value (add_columns c columns t) z == tally_value t z + c * sum z columns.
Proof.
  unfold add_columns. induction columns as [|j columns IH]; intros t; cbn [fold_left sum];
    rewrite ?IH, ?add_term_value; lra.
Qed.

Definition half : Q := 1 # 2.

Definition cancel_out (s : scope) (these those : list Z) : bool :=
  integral s (to_form (add_columns (- half) those
                         (add_columns half these (empty (for_parity (space s)))))).

Lemma cancel_out_sound s z these those : Typed s z -> cancel_out s these those = true ->
  even (sum z these - sum z those).
Proof.
  intros Types [k Whole]%(integral_whole s z _ Types). exists k.
  rewrite to_form_value, !add_columns_value, tally_empty in Whole. unfold half in Whole. lra.
Qed.
