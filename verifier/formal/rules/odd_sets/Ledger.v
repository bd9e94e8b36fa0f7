(** The ledger of a walk through the forest: for each *item* (a member, or a column that is odd in
    one) the sets in which it was met so far, and its weight.

    A member is met once, and a column at most twice. The item counts in the cut of an open set if
    that set holds exactly one of its ends. Its weight is the sum of the multipliers of the sets in
    whose cuts it counts. *)

From Oddcheck Require Export State Path.

(** For a set [u] that is open. It holds just the sets from [u] on. *)
Definition counts_in (u : Z) (e : ends) : bool :=
  match second_end e with
  | None => u <=? first_end e
  | Some second => (first_end e <? u) && (u <=? second)
  end%Z.

(** Meets the item in the innermost open set. *)
Definition meet {A} (p : path A) (ledger : sparse ends) (item : Z) : result (sparse ends) :=
  match stored ledger item with
  | None => Ok (put ledger item (Ends (top_id p) None (path_weight p)))
  | Some (Ends first None w) =>
      let shared := common first p in
      Ok (put ledger item (Ends first (Some (top_id p))
                                (add (add w (- shared)) (add (path_weight p) (- shared)))))
  | Some _ => reject ("column " ++ spell item ++ " is odd in three members")
  end.

Section Meaning.
Variable slack : Z -> Q.  (* of each item, at the point *)

Definition cut_so_far (ledger : sparse ends) (u : Z) : Q :=
  total (fun item e => if counts_in u e then slack item else 0) ledger.

Definition weighted (ledger : sparse ends) : Q :=
  total (fun item e => weight e * slack item) ledger.

(** Nothing was met in a set after [latest]. *)
Definition Up_to (latest : Z) (ledger : sparse ends) : Prop :=
  forall item e u, stored ledger item = Some e -> (latest < u)%Z -> counts_in u e = false.

Lemma later_cut_is_empty latest ledger u :
  Up_to latest ledger -> (latest < u)%Z -> cut_so_far ledger u == 0.
Proof.
  intros Dated Later. unfold cut_so_far, total. rewrite <- (sum_zero (keys ledger)).
  apply sum_ext. intros item _. unfold share.
  destruct (stored ledger item) eqn:Found; [|reflexivity].
  now rewrite (Dated _ _ _ Found Later).
Qed.

Lemma meet_up_to {A} (p : path A) latest ledger item ledger' :
  meet p ledger item = Ok ledger' -> (top_id p <= latest)%Z ->
  Up_to latest ledger -> Up_to latest ledger'.
Proof.
  unfold meet. intros H Top Dated other e u.
  destruct (stored ledger item) as [[first [second|] w]|]; try discriminate; injection H as <-;
    rewrite stored_put; (destruct (other =? item)%Z; [|apply Dated]);
    intros [= <-] Later; unfold counts_in; cbn [first_end second_end];
    destruct (Z.leb_spec u (top_id p)); (lia || auto using andb_false_r).
Qed.

(** The item's slack enters or leaves the cut of each open set, and its weight follows. *)
Lemma meet_effect {A} (p : path A) ledger item ledger' :
  meet p ledger item = Ok ledger' -> Well_formed p ->
  exists sign : Z -> Q,
    (forall u, sign u == 1 \/ sign u == -1) /\
    (forall u, (u <= top_id p)%Z ->
       cut_so_far ledger' u == cut_so_far ledger u + sign u * slack item) /\
    weighted ledger' == weighted ledger + along sign p * slack item.
Proof.
  unfold meet, cut_so_far, weighted. intros H Path.
  destruct (stored ledger item) as [[first [second|] w]|] eqn:Found; try discriminate;
    injection H as <-.
  - exists (fun u => 1 + up_to first u * -2). repeat split.
    + intros u. unfold up_to. destruct (u <=? first)%Z; lra.
    + intros u Open%Z.leb_le. rewrite total_put. unfold share. rewrite Found.
      unfold counts_in, up_to. cbn [first_end second_end]. rewrite Open, Z.ltb_antisym.
      destruct (u <=? first)%Z; cbn [negb andb]; lra.
    + rewrite total_put. unfold share. rewrite Found. cbn [weight].
      rewrite (along_change (fun _ => 1) (up_to first) (-2) (fun u => 1 + up_to first u * -2))
        by easy.
      rewrite (along_constant (fun _ => 1) 1), !add_eq, common_spec by easy. lra.
  - exists (fun _ => 1). repeat split.
    + now left.
    + intros u Open%Z.leb_le. rewrite total_put. unfold share. rewrite Found.
      unfold counts_in. cbn [first_end second_end]. rewrite Open. lra.
    + rewrite total_put. unfold share. rewrite Found, (along_constant _ 1) by easy. cbn [weight].
      lra.
Qed.

End Meaning.

Definition in_cut (ledger : sparse ends) (u item : Z) : bool :=
  match stored ledger item with Some e => counts_in u e | None => false end.

(** A cut is at least the slacks of some of its items. *)
Lemma cut_at_least slack ledger u items : (forall item, 0 <= slack item) ->
  NoDup items -> forallb (in_cut ledger u) items = true ->
  sum slack items <= cut_so_far slack ledger u.
Proof.
  rewrite forallb_forall. unfold in_cut. intros Nonnegative Distinct Counted.
  unfold cut_so_far, total. set (part := share _ ledger). rewrite (sum_ext slack part).
  - apply sum_part; [|exact Distinct|].
    + intros item. unfold part, share.
      destruct (stored _ _); [destruct (counts_in _ _)|]; (easy || lra).
    + intros item Listed%Counted. apply keys_complete. fold (stored ledger item).
      now destruct (stored _ _).
  - intros item Listed%Counted. unfold part, share.
    destruct (stored _ _); [now rewrite Listed|easy].
Qed.
