(** The walk through the forest of [odd-sets], in preorder. No cut is ever written out.

    For an open set U, let X(U) be the value at the point of its cut so far: the slacks of the items
    that have exactly one end in U among the members met until now. The invariant says:

    - *Parity.* X(U) has the parity of the odd parts that were gathered since U was opened.
    - *Weight.* The sum so far, with each item's slack at its weight in the ledger, is at least the
      sum of X(U) over the open sets, times their multipliers.

    When U closes, X(U) is its cut, but for its exceptions and attachments. With those the cut is
    odd and not negative, so at least 1, and the sum can spare U's multiplier. When no set is open
    any more, *Weight* says that the sum is at least 0. That is the fact of the rule. *)

From Oddcheck Require Export Ledger Parity.

(** The odd part is that of the innermost open set. The path keeps, with each set, the one that its
    parent had when the set was opened. *)
Record walk := Walk { ledger : sparse ends; odd : odd_part; cuts : affine }.

Record odd_set := Odd_set { parent : Z; set_multiplier : Q; members : list Z (* as items *) }.

Section Walk.
Variables (s : scope) (k : knowledge) (is_high is_extra : Z -> bool).
Variable exceptions : Z -> list Z.             (* of each set: items, ascending *)
Variable attachments : Z -> list (Z * bool).   (* of each set: a fact, and whether from its high side *)

Local Notation item_slack := (item_slack s k is_high).

(** * The steps of the walk *)

Definition meet_column (p : path odd_part) (w : walk) (j : Z) : result walk :=
  if is_extra j then Ok (Walk (ledger w) (join (Odd 0 [j]) (odd w)) (cuts w)) else
  let? met := meet p (ledger w) j in
  Ok (Walk met (join (Odd (item_side s k is_high j) []) (odd w)) (cuts w)).

Definition meet_member (p : path odd_part) (w : walk) (item : Z) : result walk :=
  let? l := item_slack false item in
  require (if stored (ledger w) item then false else true) else "a fact is a member twice";
  let? met := meet p (ledger w) item in
  fold_ok (meet_column p) (odd_in (measured l)) (Walk met (join (Odd (side l) []) (odd w)) (cuts w)).

Definition add_exception (slacks : list slack) (item : Z) : result (list slack) :=
  let? usual := item_slack false item in
  let? other := item_slack true item in
  Ok (opposite usual :: other :: slacks).

Definition add_attachment (slacks : list slack) (attached : Z * bool) : result (list slack) :=
  let? f := known k (fst attached) in
  let? l := slack_of s f (snd attached) true in
  require forallb is_extra (odd_in (measured l))
    else "an attachment is odd in a column that is not extra";
  Ok (l :: slacks).

(** What the cut of [u] has beyond X(u). *)
Definition own_slacks (w : walk) (u : Z) : result (list slack) :=
  let items := exceptions u in
  require ascending items else "an exception is listed twice";
  require forallb (in_cut (ledger w) u) items else "an exception is no member, or does not cross its set";
  let? slacks := fold_ok add_exception items [] in
  fold_ok add_attachment (attachments u) slacks.

(** The set's own odd columns cancel those of its members, and so can stand for them from now on.
    That keeps the walk linear: no list is handed up more than once. *)
Definition close_set (f : frame) (w : walk) : result walk :=
  let? slacks := own_slacks w (id f) in
  let own := odd_of_slacks slacks in
  require cancel_out s (odd_columns (odd w)) (odd_columns own)
    else "the cut of set " ++ spell (id f) ++ " has an odd coefficient";
  require is_odd (odd_constant own - odd_constant (odd w))
    else "the cut of set " ++ spell (id f) ++ " has an even constant";
  let added := fold_left (add_slack (multiplier f)) slacks (cuts w) in
  Ok (Walk (ledger w) (join (Odd (odd_constant (odd w)) (odd_columns own)) (payload f))
           (Affine (linear added) (add (constant_term added) (- multiplier f)))).

Fixpoint close_until (u : Z) (p : path odd_part) (w : walk) : result (path odd_part * walk) :=
  if (top_id p =? u)%Z then Ok (p, w) else
  match p with
  | Inside f _ _ outer _ => let? w := close_set f w in close_until u outer w
  | Outside => reject "the sets are not a forest in preorder"
  end.

(** [latest] is the number of the set before this one. *)
Definition visit (state : Z * path odd_part * walk) (set : odd_set) : result (Z * path odd_part * walk) :=
  let '(latest, p, w) := state in
  let? (p, w) := close_until (parent set) p w in
  require is_positive (set_multiplier set) else "a multiplier is not positive";
  let u := Z.succ latest in
  let p := push (Frame u (set_multiplier set) (odd w)) p in
  let? w := fold_ok (meet_member p) (members set) (Walk (ledger w) nothing_odd (cuts w)) in
  Ok (u, p, w).

Definition add_item (met : sparse ends) (t : affine) (item : Z) : result affine :=
  match stored met item with
  | Some e => if is_zero (weight e) then Ok t else
              let? l := item_slack false item in Ok (add_slack (weight e) t l)
  | None => Ok t
  end.

Definition sum_of_cuts (sets : list odd_set) : result fact :=
  let start := Walk (empty (for_ledger (space s))) nothing_odd (Affine (empty (for_sum (space s))) 0) in
  let? (_, p, w) := fold_ok visit sets ((-1)%Z, Outside, start) in
  let? (p, w) := close_until (-1) p w in
  match p with
  | Outside =>
      let? t := fold_ok (add_item (ledger w)) (keys (ledger w)) (cuts w) in
      Ok (new_fact (to_form (linear t)) (Range (Some (- constant_term t)) None) false)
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
  | Inside f _ _ outer _ => even (cut (id f) + c) /\ Parities cut (c + odd_value z (payload f)) outer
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

Lemma parities_shift cut p c c' : Well_formed p -> even (c' - c) -> Parities cut c p -> Parities cut c' p.
Proof. intros Path [a Even]. apply parities_change; [exact Path|]. intros u _. exists a. lra. Qed.

(** [pending] lists the odd columns of the current member that were not met yet. *)
Record Invariant (latest : Z) (p : path odd_part) (pending : list Z) (w : walk) : Prop := {
  path_well_formed : Well_formed p;
  path_up_to : (top_id p <= latest)%Z;
  ledger_up_to : Up_to latest (ledger w);
  parity_holds : Parities (X (ledger w)) (odd_value z (odd w) + sum z pending) p;
  weight_holds : along (X (ledger w)) p <= affine_value z (cuts w) + weighted slack_at (ledger w)
}.

(** Meeting an item keeps the invariant, if the odd part changes by the parity of its slack. *)
Lemma meet_keeps latest p pending w item met pending' odd' :
  meet p (ledger w) item = Ok met ->
  even (slack_at item - (odd_value z odd' + sum z pending' - (odd_value z (odd w) + sum z pending))) \/
  even (slack_at item + (odd_value z odd' + sum z pending' - (odd_value z (odd w) + sum z pending))) ->
  Invariant latest p pending w -> Invariant latest p pending' (Walk met odd' (cuts w)).
Proof.
  intros Met Change [Path Top Dated Parity Weight].
  destruct (meet_effect slack_at _ _ _ _ Met Path) as (sign & Sign & Cuts & Weights).
  split; cbn [ledger odd cuts]; eauto using meet_up_to.
  - revert Parity. apply parities_change; [exact Path|]. intros u Open. rewrite (Cuts u Open).
    destruct (item_value_whole s k is_high z Types Sat item) as [n Whole].
    destruct Change as [[a Even]|[a Even]], (Sign u) as [-> | ->];
      [exists (n - a)%Z|exists (- a)%Z|exists a|exists (a - n)%Z]; push_integers; lra.
  - rewrite (along_change _ _ _ _ _ Path Cuts), Weights. lra.
Qed.

Lemma meet_column_keeps latest p j pending w w' : is_integer s j = true ->
  meet_column p w j = Ok w' -> Invariant latest p (j :: pending) w -> Invariant latest p pending w'.
Proof.
  unfold meet_column. intros Integer H. destruct (is_extra j); [|next H as met Met]; injection H as <-.
  - intros [Path Top Dated Parity Weight]. split; try assumption. cbn [ledger odd].
    revert Parity. apply parities_shift; [exact Path|]. exists 0%Z.
    rewrite join_value. unfold odd_value at 1. cbn [odd_constant odd_columns sum]. push_integers. lra.
  - apply (meet_keeps _ _ _ _ _ _ _ _ Met). right.
    destruct (column_parity s k is_high z Types Sat j Integer) as [a Even].
    exists (a + item_side s k is_high j)%Z.
    rewrite join_value. unfold odd_value at 1. cbn [odd_constant odd_columns sum]. push_integers. lra.
Qed.

Lemma meet_member_keeps latest p item w w' :
  meet_member p w item = Ok w' -> Invariant latest p [] w -> Invariant latest p [] w'.
Proof.
  unfold meet_member. intros H Old. next H as l Slack. unneeded H. next H as met Met.
  destruct (item_slack_sound s k is_high z Sat _ _ _ Slack) as (Exact & _).
  apply (fold_ok_invariant _ (fun pending w =>
    Forall (fun j => is_integer s j = true) pending /\ Invariant latest p pending w)) in H; [easy| |split].
  - intros ? j pending ? Column [[Integer Integers]%Forall_cons_iff Before].
    eauto using meet_column_keeps.
  - apply (odd_in_spec s z _ Types), Exact.
  - revert Old. apply (meet_keeps _ _ _ _ _ _ _ _ Met). left.
    destruct (slack_parity s z l Types Exact) as [a Even]. exists a.
    rewrite join_value. unfold item_value. rewrite Slack.
    unfold odd_value in *. cbn [odd_of_slack odd_constant odd_columns sum] in *. lra.
Qed.

(** An exception takes out no more than X(u) holds, so the cut is not negative. *)
Lemma own_slacks_sound w u slacks : own_slacks w u = Ok slacks ->
  Forall (Exact s z) slacks /\ 0 <= X (ledger w) u + sum (slack_value z) slacks.
Proof.
  unfold own_slacks. intros H. passed H as Ascending. passed H as Counted. next H as first Excepted.
  set (Good := fun (left : list Z) slacks =>
    Forall (Exact s z) slacks /\ sum slack_at left <= X (ledger w) u + sum (slack_value z) slacks).
  apply (fold_ok_invariant _ Good) in Excepted.
  - apply (fold_ok_invariant _ (fun _ => Good [])) in H; [exact H| |exact Excepted].
    unfold add_attachment. intros before attached _ after Added [Exacts Enough].
    next Added as f Known. next Added as l Slack. unneeded Added. injection Added as <-.
    apply (slack_of_sound s z) in Slack as (New & Nonnegative & _); [|eauto using known_sound].
    split; [auto|]. cbn [sum] in *. lra.
  - unfold add_exception. intros before item left after Added [Exacts Enough].
    next Added as usual Usual. next Added as other Other. injection Added as <-.
    cbn [sum] in Enough. unfold item_value at 1 in Enough. rewrite Usual in Enough.
    apply (item_slack_sound s k is_high z Sat) in Usual as (? & _), Other as (? & ? & _).
    split; [auto using opposite_exact|]. cbn [sum]. rewrite opposite_value. lra.
  - split; [constructor|]. cbn [sum]. rewrite Qplus_0_r.
    apply cut_at_least; auto using ascending_NoDup, item_value_nonnegative.
Qed.

Lemma odd_is_positive n v : v == 2 * inject_Z n + 1 -> 0 <= v -> 1 <= v.
Proof.
  intros Odd Nonnegative.
  pose proof (whole_gap (-1) (inject_Z n) (whole_integer (-1)) (whole_integer n)). lra.
Qed.

Lemma close_set_keeps latest f weight depth outer jump w w' : close_set f w = Ok w' ->
  Invariant latest (Inside f weight depth outer jump) [] w -> Invariant latest outer [] w'.
Proof.
  unfold close_set. intros H [(Outer & Order & Positive & _) Top Dated [[a Parity] Parities] Weight].
  next H as slacks Own. passed H as Cancel. passed H as Constant. injection H as <-.
  apply own_slacks_sound in Own as [Exacts Nonnegative].
  destruct (slacks_parity s z slacks Types Exacts) as [b Own].
  apply (cancel_out_sound s z _ _ Types) in Cancel as [c Cancel].
  set (own := odd_of_slacks slacks) in *. cbn [sum top_id along] in *.
  assert (Cut : 1 <= X (ledger w) (id f) + sum (slack_value z) slacks).
  { destruct (is_odd_spec (odd_constant own - odd_constant (odd w))) as [d Odd].
    rewrite Constant in Odd. apply (odd_is_positive (a + b - c + d)); [|exact Nonnegative].
    unfold odd_value in *. revert Odd. push_integers. lra. }
  split; cbn [ledger odd cuts]; try assumption; [lia| |].
  - revert Parities. apply parities_shift; [exact Outer|]. exists (- c)%Z. rewrite join_value.
    unfold odd_value. cbn [odd_constant odd_columns sum]. push_integers. lra.
  - pose proof (add_slacks_value s z (multiplier f) slacks Exacts (cuts w)) as Added.
    unfold affine_value in *. cbn [linear constant_term]. rewrite add_eq. nra.
Qed.

Lemma close_until_keeps latest u p : forall w p' w',
  close_until u p w = Ok (p', w') -> Invariant latest p [] w -> Invariant latest p' [] w'.
Proof.
  induction p as [|f weight depth outer IH jump _]; intros w p' w' H Old; cbn [close_until] in H;
    (destruct (_ =? u)%Z; [now injection H as <- <-|]); [discriminate|].
  next H as closed Closed. eauto using close_set_keeps.
Qed.

Lemma open_set_keeps latest p w m : 0 < m -> Invariant latest p [] w ->
  Invariant (Z.succ latest) (push (Frame (Z.succ latest) m (odd w)) p) [] (Walk (ledger w) nothing_odd (cuts w)).
Proof.
  intros Positive [Path Top Dated Parity Weight].
  assert (Empty : X (ledger w) (Z.succ latest) == 0) by (apply (later_cut_is_empty _ latest); [easy|lia]).
  split; cbn [ledger odd cuts].
  - apply push_well_formed; cbn [id multiplier]; (assumption || lia).
  - reflexivity.
  - intros item e u Found Later. apply (Dated item); [exact Found|lia].
  - split; cbn [id payload sum] in *.
    + exists 0%Z. now rewrite Empty.
    + revert Parity. apply parities_shift; [exact Path|]. exists 0%Z.
      rewrite nothing_odd_value. push_integers. lra.
  - cbn [push along id multiplier]. rewrite Empty. lra.
Qed.

Definition Between_sets (state : Z * path odd_part * walk) : Prop :=
  let '(latest, p, w) := state in Invariant latest p [] w.

Lemma visit_keeps state set state' : visit state set = Ok state' -> Between_sets state -> Between_sets state'.
Proof.
  destruct state as [[latest p] w]. unfold visit. intros H Old. next H as [outer closed] Closed.
  destruct (is_positive_spec (set_multiplier set)); [|discriminate]. next H as w' Members.
  injection H as <-. revert Members. set (inner := push _ _). intros Members.
  apply (fold_ok_invariant _ (fun _ => Invariant (Z.succ latest) inner [])) in Members; [exact Members| |].
  - intros ? ? _ ?. apply meet_member_keeps.
  - apply open_set_keeps; [assumption|]. eapply close_until_keeps; eassumption.
Qed.

Lemma add_items_value met t t' : fold_ok (add_item met) (keys met) t = Ok t' ->
  affine_value z t' == affine_value z t + weighted slack_at met.
Proof.
  intros H. set (part := share (fun item e => weight e * slack_at item) met).
  apply (fold_ok_invariant _ (fun left now =>
    affine_value z now + sum part left == affine_value z t + weighted slack_at met)) in H.
  - cbn [sum] in H. lra.
  - unfold add_item. intros before item left after Added <-. cbn [sum]. unfold part at 2, share.
    destruct (stored met item) as [e|]; [|injection Added as <-; lra].
    destruct (is_zero_spec (weight e)) as [->|_]; [injection Added as <-; lra|].
    next Added as l Slack. injection Added as <-. unfold item_value. rewrite Slack.
    apply (item_slack_sound s k is_high z Sat) in Slack. rewrite (add_slack_value s) by easy. lra.
  - reflexivity.
Qed.

Theorem sum_of_cuts_sound sets f : sum_of_cuts sets = Ok f -> True_at z f.
Proof.
  unfold sum_of_cuts. intros H. next H as [[latest p] w] Visited.
  next H as [outer closed] Closed. destruct outer; [|discriminate]. next H as t Added. injection H as <-.
  apply (fold_ok_invariant _ (fun _ => Between_sets)) in Visited.
  - apply (close_until_keeps latest) in Closed as [_ _ _ _ Weight]; [|exact Visited].
    apply add_items_value in Added. apply new_fact_sound. rewrite to_form_value.
    split; [|exact I]. unfold affine_value in *. cbn [along low below] in *. lra.
  - intros ? ? _ ?. apply visit_keeps.
  - split; cbn [ledger cuts along]; try easy.
    + intros item e u. now rewrite stored_empty.
    + unfold affine_value, weighted. cbn [linear constant_term]. rewrite tally_empty, total_empty. lra.
Qed.

End Walk.
