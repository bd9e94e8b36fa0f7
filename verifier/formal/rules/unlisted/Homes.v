(** The smallest set of each row, read off the ledger, and the links of the chosen pairs. *)

From Oddcheck Require Export StandIns Screen Walk.

Section Homes.
Variables (s : scope) (k : knowledge) (is_high : Z -> bool).
Variable n : Z.                (* the first stand-in *)
Variable is_side : Z -> bool.
Variable last : position.      (* of the walk *)

(** The set in which the row's stand-in was met, or -1. If there is one, the further tests pass;
    making them spares a proof about the tables. *)
Definition home (i : Z) : Z :=
  match stored (ledger (progress_of last)) (n + i), item_slack s k is_high (n + i) with
  | Some (Ends u None _), Ok l =>
      if (0 <=? i)%Z && (n + i <? width s)%Z && negb (is_side i) &&
         negb (from_high l) && (side l =? 0)%Z
      then u else -1
  | _, _ => -1
  end%Z.

Lemma home_spec z i : Satisfies k z -> (0 <= home i)%Z ->
  (0 <= i)%Z /\ is_side i = false /\ item_value s k is_high z (n + i) == z (n + i)%Z /\
  exists w, stored (ledger (progress_of last)) (n + i) = Some (Ends (home i) None w).
Proof.
  intros Sat. unfold home, item_value. destruct (stored _ _) as [[u [|] w]|]; try lia.
  destruct (item_slack _ _ _ _) as [l|] eqn:Slack; [|lia].
  destruct (_ && _) eqn:Tests; [intros _|lia].
  rewrite !andb_true_iff, !negb_true_iff, Z.leb_le, Z.ltb_lt, Z.eqb_eq in Tests.
  destruct Tests as [[[[Row Column] Plain] Low] Zero]. repeat split; eauto.
  apply (item_slack_sound s k is_high z Sat) in Slack as (_ & _ & Form).
  unfold slack_value. rewrite Low, Zero, Form by assumption. cbn [value]. push_integers. lra.
Qed.

Definition Placed (l : link) : Prop :=
  (0 <= from_set l /\ from_set l <= home (one_item l - n) <= to_set l /\
   from_set l <= home (other_item l - n) <= to_set l)%Z.

Lemma homeless_degree links item :
  Forall Placed links -> (home (item - n) < 0)%Z -> degree links item == 0.
Proof.
  intros All Homeless. rewrite <- (sum_zero links). apply sum_ext. rewrite Forall_forall in All.
  intros l (? & ? & ?)%All. unfold unit_at.
  destruct (Z.eqb_spec (one_item l) item) as [<-|]; [lia|].
  now destruct (Z.eqb_spec (other_item l) item) as [<-|]; [lia|].
Qed.

(** * From the reduced costs of single pairs to their sum *)

Variable reduced : column -> Q.  (* without the term for the sets *)
Variable is_enough : Q -> bool.
Hypothesis Monotone : forall r r', is_enough r = true -> r <= r' -> is_enough r' = true.
Hypothesis Nonnegative : forall r, is_enough r = true -> 0 <= r.

Definition Screened (c : column) : Prop :=
  exists one other,
    (forall i, is_side i = false -> coefficient i c == unit_at one i + unit_at other i) /\
    Dear (shared_weight (paths last)) is_enough (reduced c) (home one) (home other).

Lemma unit_shift one i : unit_at (n + one) (n + i) = unit_at one i.
Proof.
  unfold unit_at. destruct (Z.eqb_spec (n + one) (n + i)), (Z.eqb_spec one i); (reflexivity || lia).
Qed.

Lemma gather_links rest : Forall Screened rest -> exists links,
  let all := sum reduced rest + credit links (paths last) in
  Forall Placed links /\ (forall i, is_side i = false -> degree links (n + i) <= load rest i) /\
  0 <= all /\ (rest <> [] -> is_enough all = true).
Proof.
  induction 1 as [|c rest (one & other & Units & Dear) _ (links & All & Paid & Sum & _)];
    [now exists []|].
  unfold load, degree, credit in *. destruct Dear as [Enough|(first & final & Range & Enough)].
  - exists links. cbn [sum]. pose proof (Nonnegative _ Enough). repeat split; [exact All| |lra|].
    + intros i Plain. specialize (Paid i Plain). rewrite (Units i Plain).
      pose proof (unit_nonnegative one i). pose proof (unit_nonnegative other i). lra.
    + intros _. apply (Monotone _ _ Enough). lra.
  - exists (Link (n + one) (n + other) first final :: links).
    cbn [sum one_item other_item from_set to_set].
    pose proof (Nonnegative _ Enough). repeat split; [| |lra|].
    + constructor; [|exact All]. unfold Placed. cbn. now rewrite !Z.add_simpl_l.
    + intros i Plain. specialize (Paid i Plain). rewrite (Units i Plain), !unit_shift. lra.
    + intros _. apply (Monotone _ _ Enough). lra.
Qed.

End Homes.

(** The fact of the sets holds with the credit of the links to spare. *)
Theorem sets_exceed s k is_high exceptions sets f last M z rest is_side links :
  let n := size (columns M) in
  let z' := loaded M z rest in
  sum_of_cuts s k is_high (fun _ => false) exceptions (fun _ => []) sets = Ok (f, last) ->
  Typed s z' -> Satisfies k z' -> (forall u item, In item (exceptions u) -> (item < n)%Z) ->
  Forall (Placed s k is_high n is_side last) links ->
  (forall i, is_side i = false -> degree links (n + i) <= load rest i) ->
  exists l, low (sides f) = Some l /\ l + credit links (paths last) <= value (terms f) z'.
Proof.
  intros n z' H Types Sat Excepted All Paid.
  pose proof (fun i => home_spec s k is_high n is_side last z' i Sat) as Home.
  pose proof (fun item => homeless_degree s k is_high n is_side last links item All) as Homeless.
  rewrite Forall_forall in All. apply (sum_of_cuts_exceeds _ _ _ _ _ _ z' Types Sat links) in H.
  - destruct H as (l & -> & _ & Value). now exists l.
  - intros item. destruct (Z.lt_ge_cases (home s k is_high n is_side last (item - n)) 0)
      as [None|Some].
    + rewrite (Homeless _ None). now apply item_value_nonnegative.
    + destruct (Home _ Some) as (Row & Plain%Paid & Value & _). rewrite Zplus_minus in *.
      rewrite Value. unfold z'. now rewrite loaded_stand_in by (fold n; lia).
  - intros u item Own%Excepted. apply Homeless, Z.nle_gt. intros Some%Home. lia.
  - intros l (? & ? & ?)%All. lia.
  - intros l (From & One & Other)%All _.
    destruct (Home (one_item l - n)%Z) as (_ & _ & _ & w & Found); [lia|].
    destruct (Home (other_item l - n)%Z) as (_ & _ & _ & w' & Found'); [lia|].
    rewrite Zplus_minus in Found, Found'. split; eexists _, _; eauto.
Qed.
