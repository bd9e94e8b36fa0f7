(** The walk through the forest of [odd-sets], in preorder. No cut is ever written out.

    For an open set U, let X(U) be the value at the point of its cut so far: the slacks of the items
    that have exactly one end in U among the members met until now. The invariant says:

    - *Parity.* X(U) has the parity of the odd parts that were gathered since U was opened.
    - *Weight.* The sum so far, with each item's slack at its weight in the ledger, is at least the
      sum of X(U) over the open sets, times their multipliers.

    When U closes, X(U) is its cut, but for its exceptions and attachments. With those the cut is
    odd and not negative, so at least 1, and the sum can spare U's multiplier. When no set is open
    any more, *Weight* says that the sum is at least 0. That is the fact of the rule.

    The rule for unlisted pairs needs a little more: that the sum is at least a *reserve*, which
    Links.v defines. For [odd-sets] itself there are no links, and the reserve is 0. *)

From Oddcheck Require Export Links Parity.

(** The odd part is that of the innermost open set. The path keeps, with each set, the one that its
    parent had when the set was opened. [relief] has further weights of items, from exceptions. *)
Record walk := Walk { ledger : sparse ends; odd : odd_part; cuts : affine; relief : form }.

(** What there is between two sets. [paths] has the path of each set up to [latest_set]. *)
Record position := Position {
  latest_set : Z; open_sets : path odd_part; paths : table (path odd_part); progress_of : walk
}.

Record odd_set := Odd_set { parent : Z; set_multiplier : Q; members : list Z (* as items *) }.

Section Walk.
Variables (s : scope) (k : knowledge) (is_high is_extra : Z -> bool).
Variable exceptions : Z -> list Z.             (* of each set: items, ascending *)
Variable attachments : Z -> list (Z * bool).   (* of each set: a fact, and if from its high side *)

Local Notation item_slack := (item_slack s k is_high).

(** * The steps of the walk *)

Definition meet_column (p : path odd_part) (w : walk) (j : Z) : result walk :=
  if is_extra j then Ok (Walk (ledger w) (join (Odd 0 [j]) (odd w)) (cuts w) (relief w)) else
  let? met := meet p (ledger w) j in
  Ok (Walk met (join (Odd (item_side s k is_high j) []) (odd w)) (cuts w) (relief w)).

Definition meet_member (p : path odd_part) (w : walk) (item : Z) : result walk :=
  let? l := item_slack item in
  require (if stored (ledger w) item then false else true) else "a fact is a member twice";
  let? met := meet p (ledger w) item in
  fold_ok (meet_column p) (odd_in (measured l))
      (Walk met (join (Odd (side l) []) (odd w)) (cuts w) (relief w)).

(** An exception adds the item's span to the cut, and takes its usual slack away twice. *)
Definition add_exception (m : Q) (sofar : Z * form) (item : Z) : result (Z * form) :=
  let? span := item_span s k item in
  Ok (if (span =? 0)%Z then sofar else ((fst sofar + span)%Z, (item, -2 * m) :: snd sofar)).

Definition add_attachment (slacks : list slack) (attached : Z * bool) : result (list slack) :=
  let? f := known k (fst attached) in
  let? l := slack_of s f (snd attached) true in
  require forallb is_extra (odd_in (measured l))
    else "an attachment is odd in a column that is not extra";
  Ok (l :: slacks).

Definition take_exceptions (w : walk) (u : Z) (m : Q) : result (Z * form) :=
  let items := exceptions u in
  require ascending items else "an exception is listed twice";
  require forallb (in_cut (ledger w) u) items
    else "an exception is no member, or does not cross its set";
  fold_ok (add_exception m) items (0%Z, relief w).

(** The set's own odd columns cancel those of its members, and so can stand for them from now on.
    That keeps the walk linear: no list is handed up more than once. *)
Definition close_set (f : frame) (w : walk) : result walk :=
  let? (spans, relieved) := take_exceptions w (id f) (multiplier f) in
  let? slacks := fold_ok add_attachment (attachments (id f)) [] in
  let own := odd_of_slacks slacks in
  require cancel_out s (odd_columns (odd w)) (odd_columns own)
    else "the cut of set " ++ spell (id f) ++ " has an odd coefficient";
  require is_odd (spans + odd_constant own - odd_constant (odd w))
    else "the cut of set " ++ spell (id f) ++ " has an even constant";
  let added := fold_left (add_slack (multiplier f)) slacks (cuts w) in
  Ok (Walk (ledger w) (join (Odd (odd_constant (odd w)) (odd_columns own)) (payload f))
           (Affine (linear added) (add (constant_term added) (multiplier f * inject_Z (spans - 1))))
           relieved).

Fixpoint close_until (u : Z) (p : path odd_part) (w : walk) : result (path odd_part * walk) :=
  if (top_id p =? u)%Z then Ok (p, w) else
  match p with
  | Inside f _ _ outer _ => let? w := close_set f w in close_until u outer w
  | Outside => reject "the sets are not a forest in preorder"
  end.

Definition visit (here : position) (next : odd_set) : result position :=
  let? (p, w) := close_until (parent next) (open_sets here) (progress_of here) in
  require is_positive (set_multiplier next) else "a multiplier is not positive";
  let u := Z.succ (latest_set here) in
  let p := push (Frame u (set_multiplier next) (odd w)) p in
  let? w := fold_ok (meet_member p) (members next)
      (Walk (ledger w) nothing_odd (cuts w) (relief w)) in
  Ok (Position u p (set (paths here) u p) w).

Definition add_weight (t : affine) (item : Z) (weight : Q) : result affine :=
  if is_zero weight then Ok t else let? l := item_slack item in Ok (add_slack weight t l).

Definition add_item (met : sparse ends) (t : affine) (item : Z) : result affine :=
  match stored met item with Some e => add_weight t item (weight e) | None => Ok t end.

(** Each item's form is written out at most twice, however many exceptions it has. *)
Definition write_out (w : walk) : result fact :=
  let? t := fold_ok (add_item (ledger w)) (keys (ledger w)) (cuts w) in
  let by_item := to_form (add_form (empty (for_parity (space s))) 1 (relief w)) in
  let? t := fold_ok (fun t entry => add_weight t (fst entry) (snd entry)) by_item t in
  Ok (new_fact (to_form (linear t)) (Range (Some (- constant_term t)) None) false).

(** The fact of the rule, and the position after the last set. *)
Definition sum_of_cuts (sets : list odd_set) : result (fact * position) :=
  let blank := Walk (empty (for_ledger (space s))) nothing_odd
      (Affine (empty (for_sum (space s))) 0) [] in
  let? last := fold_ok visit sets (Position (-1) Outside (constant (size sets) Outside) blank) in
  let? (p, w) := close_until (-1) (open_sets last) (progress_of last) in
  match p with
  | Outside => let? f := write_out w in Ok (f, last)
  | _ => reject "the sets are not a forest in preorder"
  end.

(** * The invariant *)

Variable z : point.
Hypotheses (Types : Typed s z) (Sat : Satisfies k z).

Local Notation slack_at := (item_value s k is_high z).
Local Notation X := (cut_so_far slack_at).

(** [c] is the odd part of the innermost set. *)
Fixpoint Parities (cut : Z -> Q) (c : Q) (p : path odd_part) : Prop :=
  match p with
  | Outside => True
  | Inside f _ _ outer _ =>
      even (cut (id f) + c) /\ Parities cut (c + odd_value z (payload f)) outer
  end.

Lemma parities_change cut cut' p : Well_formed p -> forall c c',
  (forall u, (u <= top_id p)%Z -> even (cut' u + c' - (cut u + c))) ->
  Parities cut c p -> Parities cut' c' p.
Proof.
  induction p as [|f w d outer IH jump _]; [easy|]. cbn [top_id].
  intros (Outer & Order & _) c c' Change [[a Top] Rest]. split.
  - destruct (Change (id f)) as [b Difference]; [lia|]. exists (a + b)%Z. push_integers. lra.
  - revert Rest. apply IH; [exact Outer|]. intros u Below.
    destruct (Change u) as [b Difference]; [lia|]. exists b. lra.
Qed.

Lemma parities_shift cut p c c' :
  Well_formed p -> even (c' - c) -> Parities cut c p -> Parities cut c' p.
Proof. intros Path [a Even]. apply parities_change; [exact Path|]. intros u _. exists a. lra. Qed.

Definition sum_so_far (w : walk) : Q :=
  affine_value z (cuts w) + weighted slack_at (ledger w) + value (relief w) slack_at.

(** [pending] lists the odd columns of the current member that were not met yet. *)
Record Invariant (reserve : Q) (latest : Z) (p : path odd_part) (pending : list Z) (w : walk)
    : Prop := {
  path_well_formed : Well_formed p;
  path_up_to : (top_id p <= latest)%Z;
  ledger_up_to : Up_to latest (ledger w);
  parity_holds : Parities (X (ledger w)) (odd_value z (odd w) + sum z pending) p;
  weight_holds : along (X (ledger w)) p + reserve <= sum_so_far w
}.

Lemma less_reserve r r' latest p w :
  r' <= r -> Invariant r latest p [] w -> Invariant r' latest p [] w.
Proof. intros Less []. split; (assumption || lra). Qed.

(** Meeting an item keeps the invariant, if the odd part changes by the parity of its slack. *)
Lemma meet_keeps r latest p pending w item met pending' odd' :
  meet p (ledger w) item = Ok met ->
  even (slack_at item -
        (odd_value z odd' + sum z pending' - (odd_value z (odd w) + sum z pending))) \/
  even (slack_at item +
        (odd_value z odd' + sum z pending' - (odd_value z (odd w) + sum z pending))) ->
  Invariant r latest p pending w ->
  Invariant r latest p pending' (Walk met odd' (cuts w) (relief w)).
Proof.
  intros Met Change [Path Top Dated Parity Weight].
  destruct (meet_effect slack_at _ _ _ _ Met Path) as (sign & Sign & Cuts & Weights).
  split; cbn [ledger odd cuts]; eauto using meet_up_to.
  - revert Parity. apply parities_change; [exact Path|]. intros u Open. rewrite (Cuts u Open).
    destruct (item_value_whole s k is_high z Types Sat item) as [n Whole].
    destruct Change as [[a Even]|[a Even]], (Sign u) as [-> | ->];
      [exists (n - a)%Z|exists (- a)%Z|exists a|exists (a - n)%Z]; push_integers; lra.
  - unfold sum_so_far in *. cbn [ledger cuts relief].
    rewrite (along_change _ _ _ _ _ Path Cuts), Weights. lra.
Qed.

Lemma meet_column_keeps r latest p j pending w w' : is_integer s j = true ->
  meet_column p w j = Ok w' -> Invariant r latest p (j :: pending) w ->
  Invariant r latest p pending w'.
Proof.
  unfold meet_column. intros Integer H.
  destruct (is_extra j); [|next H as met Met]; injection H as <-.
  - intros [Path Top Dated Parity Weight]. split; try assumption. cbn [ledger odd].
    revert Parity. apply parities_shift; [exact Path|]. exists 0%Z.
    rewrite join_value. unfold odd_value at 1. cbn [odd_constant odd_columns sum]. push_integers.
    lra.
  - apply (meet_keeps _ _ _ _ _ _ _ _ _ Met). right.
    destruct (column_parity s k is_high z Types Sat j Integer) as [a Even].
    exists (a + item_side s k is_high j)%Z.
    rewrite join_value. unfold odd_value at 1. cbn [odd_constant odd_columns sum]. push_integers.
    lra.
Qed.

Lemma meet_member_keeps r latest p item w w' :
  meet_member p w item = Ok w' -> Invariant r latest p [] w -> Invariant r latest p [] w'.
Proof.
  unfold meet_member. intros H Old. next H as l Slack. unneeded H. next H as met Met.
  destruct (item_slack_sound s k is_high z Sat _ _ Slack) as (Exact & _).
  apply (fold_ok_invariant _ (fun pending w =>
    Forall (fun j => is_integer s j = true) pending /\ Invariant r latest p pending w)) in H;
      [easy| |split].
  - intros ? j pending ? Column [[Integer Integers]%Forall_cons_iff Before].
    eauto using meet_column_keeps.
  - apply (odd_in_spec s z _ Types), Exact.
  - revert Old. apply (meet_keeps _ _ _ _ _ _ _ _ _ Met). left.
    destruct (slack_parity s z l Types Exact) as [a Even]. exists a.
    rewrite join_value. unfold item_value. rewrite Slack.
    unfold odd_value in *. cbn [odd_of_slack odd_constant odd_columns sum] in *. lra.
Qed.

(** * Closing a set *)

(** [taken] is the sum of the usual slacks that the exceptions replace. *)
Lemma exceptions_sound m items : forall before spans relieved,
  fold_ok (add_exception m) items before = Ok (spans, relieved) ->
  exists taken : Z,
    value relieved slack_at == value (snd before) slack_at - 2 * m * inject_Z taken /\
    0 <= sum slack_at items + inject_Z (spans - fst before) - 2 * inject_Z taken.
Proof.
  induction items as [|item items IH]; intros before spans relieved H; cbn [fold_ok sum] in *.
  - injection H as ->. exists 0%Z. cbn [fst snd]. push_integers. lra.
  - next H as after Added. apply IH in H as (taken & Relief & Enough).
    unfold add_exception in Added. next Added as span Span. injection Added as <-.
    pose proof (item_value_nonnegative s k is_high z Sat item).
    destruct (Z.eqb_spec span 0) as [|Nonzero]; [exists taken; lra|].
    pose proof (item_within_span s k is_high z Sat _ _ Span Nonzero).
    destruct (item_value_whole s k is_high z Types Sat item) as [n Whole].
    exists (taken + n)%Z. cbn [fst snd value] in *. revert Enough. push_integers. split; nra.
Qed.

Lemma attachments_sound attached slacks : fold_ok add_attachment attached [] = Ok slacks ->
  Forall (Exact s z) slacks /\ 0 <= sum (slack_value z) slacks.
Proof.
  intros H. pattern slacks. revert H. set (Good := fun _ : list slack => _ /\ _). intros H.
  apply (fold_ok_invariant _ (fun _ => Good)) in H; [exact H| |now split].
  unfold add_attachment. intros before one _ after Added [Exacts Enough].
  next Added as f Known. next Added as l Slack. unneeded Added. injection Added as <-.
  apply (slack_of_sound s z) in Slack as (New & Nonnegative & _); [|eauto using known_sound].
  split; [auto|]. cbn [sum]. lra.
Qed.

Lemma odd_is_positive n v : v == 2 * inject_Z n + 1 -> 0 <= v -> 1 <= v.
Proof.
  intros Odd Nonnegative.
  pose proof (whole_gap (-1) (inject_Z n) (whole_integer (-1)) (whole_integer n)). lra.
Qed.

Variable links : list link.
Hypothesis Paid : forall item, degree links item <= slack_at item.
Hypothesis Unexcepted : forall u item, In item (exceptions u) -> degree links item == 0.

Lemma close_set_keeps r latest f weight depth outer jump w w' : close_set f w = Ok w' ->
  Links_met links latest (ledger w) ->
  Invariant r latest (Inside f weight depth outer jump) [] w ->
  Invariant (r + multiplier f * spare links latest (id f)) latest outer [] w'.
Proof.
  unfold close_set, take_exceptions.
  intros H Met [(Outer & Order & Positive & _) Top Dated [[a Parity] Parities] Weight].
  next H as [spans relieved] Excepted. next H as slacks Attached.
  passed H as Cancel. passed H as Constant. injection H as <-.
  passed Excepted as Ascending. passed Excepted as Counted.
  pose proof (cut_can_spare links latest _ slack_at (id f) _ Met Paid
                (ascending_NoDup _ Ascending) Counted (Unexcepted (id f))) as Spared.
  apply exceptions_sound in Excepted as (taken & Relief & Enough).
  apply attachments_sound in Attached as [Exacts Nonnegative].
  destruct (slacks_parity s z slacks Types Exacts) as [b Own].
  apply (cancel_out_sound s z _ _ Types) in Cancel as [c Cancel].
  set (own := odd_of_slacks slacks) in *. cbn [sum top_id along fst snd] in *.
  rewrite Z.sub_0_r in Enough.
  assert (Cut : 1 <= X (ledger w) (id f) + inject_Z spans - 2 * inject_Z taken
                     + sum (slack_value z) slacks - spare links latest (id f)).
  { destruct (is_odd_spec (spans + odd_constant own - odd_constant (odd w))) as [d Odd].
    destruct (spare_even links latest (id f)) as [e Even].
    rewrite Constant in Odd. apply (odd_is_positive (a + b - c + d - e - taken)); [|lra].
    unfold odd_value in *. revert Odd. push_integers. lra. }
  split; cbn [ledger odd]; try assumption; [lia| |].
  - revert Parities. apply parities_shift; [exact Outer|]. exists (- c)%Z. rewrite join_value.
    unfold odd_value. cbn [odd_constant odd_columns sum]. push_integers. lra.
  - pose proof (add_slacks_value s z (multiplier f) slacks Exacts (cuts w)) as Added.
    apply (Qmult_le_l _ _ _ Positive) in Cut. unfold sum_so_far, affine_value in *.
    cbn [ledger cuts relief linear constant_term]. rewrite add_eq, Relief. push_integers. lra.
Qed.

Lemma close_set_ledger f w w' : close_set f w = Ok w' -> ledger w' = ledger w.
Proof.
  unfold close_set. intros H. next H as [] Excepted. repeat unneeded H. now injection H as <-.
Qed.

Lemma close_until_ledger u p :
  forall w p' w', close_until u p w = Ok (p', w') -> ledger w' = ledger w.
Proof.
  induction p as [|f weight depth outer IH jump _]; intros w p' w' H; cbn [close_until] in H;
    (destruct (_ =? u)%Z; [now injection H as <- <-|]); [discriminate|].
  next H as closed Closed. rewrite (IH _ _ _ H). eapply close_set_ledger, Closed.
Qed.

Lemma close_until_keeps r latest u p : forall w p' w',
  close_until u p w = Ok (p', w') -> Links_met links latest (ledger w) ->
  Invariant (r - along (spare links latest) p) latest p [] w ->
  Invariant (r - along (spare links latest) p') latest p' [] w'.
Proof.
  induction p as [|f weight depth outer IH jump _]; intros w p' w' H Met Old;
    cbn [close_until] in H;
    (destruct (_ =? u)%Z; [now injection H as <- <-|]); [discriminate|].
  next H as closed Closed. apply (IH _ _ _ H).
  - now rewrite (close_set_ledger _ _ _ Closed).
  - eapply less_reserve, close_set_keeps; eauto. cbn [along]. lra.
Qed.

(** * Opening a set *)

Lemma open_set_keeps r latest p w m : 0 < m -> Invariant r latest p [] w ->
  Invariant r (Z.succ latest) (push (Frame (Z.succ latest) m (odd w)) p) []
            (Walk (ledger w) nothing_odd (cuts w) (relief w)).
Proof.
  intros Positive [Path Top Dated Parity Weight].
  assert (Empty : X (ledger w) (Z.succ latest) == 0)
    by (apply (later_cut_is_empty _ latest); [easy|lia]).
  split; cbn [ledger odd].
  - apply push_well_formed; cbn [id multiplier]; (assumption || lia).
  - reflexivity.
  - intros item e u Found Later. apply (Dated item); [exact Found|lia].
  - split; cbn [id payload sum] in *.
    + exists 0%Z. now rewrite Empty.
    + revert Parity. apply parities_shift; [exact Path|]. exists 0%Z.
      rewrite nothing_odd_value. push_integers. lra.
  - unfold sum_so_far in *. cbn [push along id multiplier ledger cuts relief]. rewrite Empty. lra.
Qed.

(** What the ledger says of the earlier sets after a visit, it said before. *)
Lemma members_met_before latest p items w w' : fold_ok (meet_member p) items w = Ok w' ->
  (latest < top_id p)%Z -> Links_met links latest (ledger w') -> Links_met links latest (ledger w).
Proof.
  intros H Later.
  set (Back := fun now => Links_met links latest (ledger now) -> Links_met links latest (ledger w)).
  apply (fold_ok_invariant _ (fun _ => Back)) in H; [exact H| |now intro].
  unfold meet_member. intros before item _ after Member Old.
  next Member as l Slack. unneeded Member. next Member as met Met.
  apply (fold_ok_invariant _ (fun _ => Back)) in Member; [exact Member| |].
  - unfold meet_column. intros now j _ next Column Now.
    destruct (is_extra j); [|next Column as met' Met']; injection Column as <-; [exact Now|].
    intros After. eapply Now, met_before; eassumption.
  - intros After. eapply Old, met_before; eassumption.
Qed.

(** That the links were met is known at the end, and carried backward; hence the premise. *)
Definition Between_sets (here : position) : Prop :=
  let '(Position latest p paths w) := here in
  (forall u, (latest < u)%Z -> get paths u = Outside) /\
  (Links_met links latest (ledger w) ->
   Invariant (credit links paths - along (spare links latest) p) latest p [] w).

Hypothesis Ordered : forall l, In l links -> (0 <= from_set l <= to_set l)%Z.

Lemma visit_keeps here next there :
  visit here next = Ok there -> Between_sets here -> Between_sets there.
Proof.
  destruct here as [latest p all w]. unfold visit. cbn [latest_set open_sets paths progress_of].
  intros H [Unvisited Old]. next H as [outer closed] Closed.
  destruct (is_positive_spec (set_multiplier next)) as [Positive|]; [|discriminate].
  next H as w' Members.
  injection H as <-. split.
  { intros u Later. rewrite get_set. destruct (Z.eqb_spec u (Z.succ latest)); [lia|].
    apply Unvisited. lia. }
  intros Met%links_met_earlier. apply (members_met_before _ _ _ _ _ Members) in Met; [|cbn; lia].
  cbn [ledger] in Met. rewrite (close_until_ledger _ _ _ _ _ Closed) in Met.
  pose proof (open_set_keeps _ _ _ _ _ Positive
      (close_until_keeps _ _ _ _ _ _ _ Closed Met (Old Met))) as Opened.
  revert Members. set (inner := push _ outer). set (reserve := credit _ (set _ _ _) - _).
  intros Members.
  apply (fold_ok_invariant _ (fun _ => Invariant reserve (Z.succ latest) inner [])) in Members;
    [exact Members| |].
  - intros ? ? _ ?. apply meet_member_keeps.
  - eapply less_reserve; [|exact Opened]. unfold reserve, inner.
    rewrite credit_opening; [apply Qle_refl|exact Ordered| | |reflexivity].
    + apply Unvisited. lia.
    + apply Opened.
Qed.

(** * The end *)

Lemma add_weight_value t item weight t' : add_weight t item weight = Ok t' ->
  affine_value z t' == affine_value z t + weight * slack_at item.
Proof.
  unfold add_weight. intros H. destruct (is_zero_spec weight) as [->|_]; [injection H as <-; lra|].
  next H as l Slack. injection H as <-. unfold item_value. rewrite Slack.
  apply (item_slack_sound s k is_high z Sat) in Slack. now rewrite (add_slack_value s).
Qed.

Lemma fold_ok_sum {A} (step : affine -> A -> result affine) (part : A -> Q) :
  (forall t x t', step t x = Ok t' -> affine_value z t' == affine_value z t + part x) ->
  forall l t t', fold_ok step l t = Ok t' -> affine_value z t' == affine_value z t + sum part l.
Proof.
  intros Step. induction l as [|x l IH]; cbn [fold_ok sum]; intros t t' H.
  - injection H as <-. lra.
  - next H as after Added. rewrite (IH _ _ H), (Step _ _ _ Added). lra.
Qed.

Lemma write_out_value w f : write_out w = Ok f ->
  exists l, sides f = Range (Some l) None /\ strict f = false /\
            value (terms f) z - l == sum_so_far w.
Proof.
  unfold write_out. intros H. next H as t Items. next H as t' Relieved. injection H as <-.
  apply (fold_ok_sum _ (share (fun item e => weight e * slack_at item) (ledger w))) in Items.
  2: { unfold add_item, share. intros ? item ?.
       destruct (stored _ item); [apply add_weight_value|intros [= <-]; lra]. }
  apply (fold_ok_sum _ (fun entry => snd entry * slack_at (fst entry))) in Relieved.
  2: { intros ? ? ?. apply add_weight_value. }
  rewrite <- value_sum, to_form_value, add_form_value, tally_empty in Relieved.
  eexists. split; [reflexivity|]. split; [reflexivity|]. cbn [new_fact terms].
  rewrite to_form_value, reduce_eq. unfold sum_so_far, weighted, total, affine_value in *. lra.
Qed.

Theorem sum_of_cuts_exceeds sets f last : sum_of_cuts sets = Ok (f, last) ->
  Links_met links (latest_set last) (ledger (progress_of last)) ->
  exists l, sides f = Range (Some l) None /\ strict f = false /\
            l + credit links (paths last) <= value (terms f) z.
Proof.
  unfold sum_of_cuts. intros H Met. next H as [latest p all w] Visited.
  next H as [outer closed] Closed. destruct outer; [|discriminate]. next H as g Written.
  injection H as <- <-.
  apply (fold_ok_invariant _ (fun _ => Between_sets)) in Visited as [_ Last].
  - destruct (close_until_keeps _ _ _ _ _ _ _ Closed Met (Last Met)) as [_ _ _ _ Weight].
    apply write_out_value in Written as (l & Sides & Strict & Value). exists l.
    cbn [along paths] in *. repeat split; (assumption || lra).
  - intros ? ? _ ?. apply visit_keeps.
  - split; [intros; apply get_constant|]. intros _. split; cbn [ledger along]; try easy.
    + intros item e u. now rewrite stored_empty.
    + unfold sum_so_far, affine_value, weighted.
      cbn [ledger cuts relief value linear constant_term].
      rewrite tally_empty, total_empty, credit_at_start. lra.
Qed.

End Walk.

Theorem sum_of_cuts_sound s k is_high is_extra exceptions attachments z sets f last :
  Typed s z -> Satisfies k z ->
  sum_of_cuts s k is_high is_extra exceptions attachments sets = Ok (f, last) -> True_at z f.
Proof.
  intros Types Sat H. apply (sum_of_cuts_exceeds _ _ _ _ _ _ z Types Sat []) in H; try easy.
  - destruct H as (l & Sides & Strict & Value). unfold True_at. rewrite Sides, Strict.
    split; [|exact I]. cbn in *. lra.
  - intros item. now apply item_value_nonnegative.
Qed.
