(** Stand-ins: one further column for each row, which takes what the unlisted pairs add to that row.

    With them, a solution is a point of a model without blocks, and the kernel's rules apply as they
    are. The coefficient that a stand-in gets in a sum of facts is the price of its row. A stand-in
    counts pairs, so it is whole and not negative, unless its row is a side row of some block. *)

From Oddcheck Require Export Listed Links.

Definition all_side_rows (l : listing) : list Z :=
  fold_left (fun all part => rev_append (convert side_index (side_rows (fst part))) all) l [].

Lemma all_side_rows_In l b pairs s :
  In (b, pairs) l -> In s (side_rows b) -> In (side_index s) (all_side_rows l).
Proof.
  unfold all_side_rows. induction l as [|part l IH] using rev_ind; [easy|].
  rewrite fold_left_app. cbn [fold_left].
  rewrite rev_append_rev, !in_app_iff, <- in_rev, convert_map.
  intros [Earlier|[->|[]]] Side; auto using in_map.
Qed.

(** Outside the side rows, a pair has its two units and nothing else. *)
Lemma plain_coefficient l b pairs u v d i : In (b, pairs) l -> ~ In i (all_side_rows l) ->
  coefficient i (column_at b u v d) == unit_at (row_of b u) i + unit_at (row_of b v) i.
Proof.
  intros Block Plain. unfold coefficient, unit_at. cbn [column_at column_entries sum].
  rewrite sum_map, (sum_ext _ (fun _ => 0)), sum_zero; [lra|].
  intros s Side%(all_side_rows_In _ _ _ _ Block).
  now destruct (Z.eqb_spec (side_index s) i) as [<-|].
Qed.

Section StandIns.
Variables (M : model) (l : listing).

(** The stand-in of row i is column n + i. *)
Definition with_stand_ins : model :=
  let n := size (columns M) in
  let sides := all_side_rows l in
  let is_side := mark sides (constant (size (rows M)) false) in
  let old := numbered 0 (rows M) in
  Model (maximize M) (offset M) (cost M)
        (append (columns M)
            (convert (fun row => Range (if get is_side (fst row) then None else Some 0) None) old))
        (append (convert (Z.add n) sides) (continuous M))
        (convert (fun '(i, (a, r)) => (((n + i)%Z, 1) :: a, r)) old) [].

Variables (z : point) (rest : list column).
Hypotheses (Own : uses_own_columns M = true) (Feasible : feasible M z rest)
    (Rest : Forall (Unlisted l) rest).
Local Notation n := (size (columns M)).

Definition load (i : Z) : Q := sum (coefficient i) rest.

Definition loaded : point := fun j => if (j <? n)%Z then z j else load (j - n).

Lemma loaded_agrees : Agree n z loaded.
Proof. intros j Below. unfold loaded. now destruct (Z.ltb_spec j n); [|lia]. Qed.

Lemma loaded_stand_in j : (n <= j)%Z -> loaded j = load (j - n).
Proof. intros New. unfold loaded. now destruct (Z.ltb_spec j n); [lia|]. Qed.

Lemma plain_load i : ~ In i (all_side_rows l) -> whole (load i) /\ 0 <= load i.
Proof.
  intros Plain. pose proof (proj1 (Forall_forall _ _) Rest) as All.
  split; [apply sum_whole|apply sum_nonnegative];
    intros c (b & pairs & u & v & d & Block & _ & _ & ->)%All;
    rewrite (plain_coefficient _ _ _ _ _ _ _ Block Plain); unfold unit_at.
  - apply whole_plus; (destruct (_ =? i)%Z; [apply (whole_integer 1)|apply (whole_integer 0)]).
  - destruct (row_of b u =? i)%Z, (row_of b v =? i)%Z; lra.
Qed.

Lemma loaded_feasible : feasible with_stand_ins loaded [].
Proof.
  destruct (agree_feasible M z loaded rest Own loaded_agrees Feasible)
    as [[Bounds Integers Rows] _].
  pose proof (size_length (columns M)) as Size.
  split; cbn [with_stand_ins columns continuous rows];
    rewrite ?append_app, !convert_map, numbered_indexed.
  - intros j r Column. destruct (Nat.lt_ge_cases j (length (columns M))) as [Old|New].
    { rewrite nth_error_app1 in Column; auto. }
    rewrite nth_error_app2, nth_error_map, indexed_nth in Column by exact New.
    destruct (nth_error (rows M) _); [injection Column as <-|discriminate].
    rewrite within_inside, loaded_stand_in by lia. split; [cbn [low]|exact I].
    destruct (get _ _) eqn:Side; [exact I|]. apply plain_load.
    rewrite <- not_true_iff_false, get_mark in Side.
    intros Listed. apply Side. left. now rewrite Nat2Z.inj_sub, <- Size.
  - intros j Below. rewrite in_app_iff, in_map_iff. intros Integer. destruct (Z.lt_ge_cases j n).
    + apply Integers; [lia|tauto].
    + rewrite loaded_stand_in by lia. apply plain_load. intros Side. apply Integer. left.
      exists (j - n)%Z.
      split; [lia|exact Side].
  - intros i a' r'. rewrite nth_error_map, indexed_nth. fold form.
    destruct (nth_error (rows M) i) as [[a r]|] eqn:Row; [intros [= <- <-]|discriminate].
    apply Rows in Row. rewrite within_inside in *. revert Row. apply inside_proper. cbn [value sum].
    rewrite loaded_stand_in, Z.add_simpl_l by lia. unfold load. lra.
Qed.

End StandIns.

(** * Prices *)

(** For each row, the coefficient of its stand-in. *)
Definition stand_in_terms (n row_count : Z) (f : form) : table (list Q) :=
  group row_count (convert (fun entry => ((fst entry - n)%Z, snd entry))
                           (select (fun entry => (n <=? fst entry)%Z) f)).

Definition price_in (t : table (list Q)) (i : Z) : Q := sum (fun c => c) (get t i).

Definition own_terms (n : Z) (f : form) : form := select (fun entry => negb (n <=? fst entry)%Z) f.

(** So each unlisted pair has the coefficient that the prices of its rows give it. *)
Lemma value_by_prices M z rest row_count f : let n := size (columns M) in
  value f (loaded M z rest) ==
  value (own_terms n f) (loaded M z rest) +
  sum (fun c => value (column_entries c) (price_in (stand_in_terms n row_count f))) rest.
Proof.
  intros n. set (new := filter (fun entry => (n <=? fst entry)%Z) f).
  rewrite (sum_ext _ (fun c => sum (fun entry => snd entry * coefficient (fst entry - n) c) new)).
  - rewrite sum_swap. unfold own_terms, new. rewrite select_filter. clear new.
    induction f as [|[j c] f IH]; cbn [filter value sum fst]; [lra|].
    destruct (Z.leb_spec n j); cbn [negb value sum fst snd]; [|lra].
    rewrite sum_times, loaded_stand_in by assumption. fold n. unfold load.
    change (fun x => coefficient (j - n) x) with (coefficient (j - n)). lra.
  - intros c _. unfold coefficient.
    induction (column_entries c) as [|[i a] entries IH]; cbn [value sum].
    + rewrite (sum_ext _ (fun _ => 0)), sum_zero; [reflexivity|intros; lra].
    + rewrite IH. unfold price_in at 1, stand_in_terms.
      rewrite sum_group, convert_map, select_filter, sum_map, <- sum_times. fold new.
      rewrite <- sum_plus.
      apply sum_ext. intros entry _. cbn [fst snd]. rewrite Z.eqb_sym. destruct (i =? _)%Z; lra.
Qed.
