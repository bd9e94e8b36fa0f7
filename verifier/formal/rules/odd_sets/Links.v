(** Links: what the rule for unlisted pairs gains over [odd-sets].

    There, a chosen pair shows as one unit in each of two columns that have a single end. A cut that
    holds both ends counts two units, where the pair itself would not cross it at all. Less those
    two the cut is still odd and not negative, so it can *spare* them. A link records this: two
    items, and a range of sets that their ends lie in. Its *credit* is twice the multipliers of the
    sets that hold that whole range. No link exists in the program; they belong to the point. *)

From Oddcheck Require Export Ledger.

Record link := Link { one_item : Z; other_item : Z; from_set : Z; to_set : Z }.

Definition unit_at (i j : Z) : Q := if (i =? j)%Z then 1 else 0.

Lemma unit_nonnegative i j : 0 <= unit_at i j.
Proof. unfold unit_at. destruct (i =? j)%Z; lra. Qed.

(** How much of an item's slack the links claim. *)
Definition degree (links : list link) (item : Z) : Q :=
  sum (fun l => unit_at (one_item l) item + unit_at (other_item l) item) links.

Lemma degree_nonnegative links item : 0 <= degree links item.
Proof.
  apply sum_nonnegative. intros l _.
  pose proof (unit_nonnegative (one_item l) item).
  pose proof (unit_nonnegative (other_item l) item). lra.
Qed.

(** * Where the ends are *)

Definition Has_one_end (ledger : sparse ends) (l : link) (item : Z) : Prop :=
  exists u w, stored ledger item = Some (Ends u None w) /\ (from_set l <= u <= to_set l)%Z.

Definition Links_met (links : list link) (latest : Z) (ledger : sparse ends) : Prop :=
  forall l, In l links -> (to_set l <= latest)%Z ->
    Has_one_end ledger l (one_item l) /\ Has_one_end ledger l (other_item l).

Lemma links_met_earlier links latest ledger :
  Links_met links (Z.succ latest) ledger -> Links_met links latest ledger.
Proof. intros Met l Linked Early. apply Met; [exact Linked|lia]. Qed.

Lemma met_before {A} links latest (p : path A) ledger item ledger' :
  meet p ledger item = Ok ledger' -> (latest < top_id p)%Z ->
  Links_met links latest ledger' -> Links_met links latest ledger.
Proof.
  intros H Later Met l Linked Early.
  enough (forall j, Has_one_end ledger' l j -> Has_one_end ledger l j) by (destruct (Met l); auto).
  intros j (u & w & Found & Range). exists u, w. split; [|exact Range]. unfold meet in H.
  destruct (stored ledger item) as [[first [second|] old]|]; try discriminate; injection H as <-;
    rewrite stored_put in Found; destruct (j =? item)%Z; try easy.
  injection Found as <- _. lia.
Qed.

(** * What an open set can spare *)

Definition spare (links : list link) (latest u : Z) : Q :=
  sum (fun l => if (to_set l <=? latest)%Z then 2 * up_to (from_set l) u else 0) links.

Lemma spare_even links latest u : even (spare links latest u).
Proof.
  unfold spare. induction links as [|l links [n IH]]; [now exists 0%Z|]. cbn [sum].
  unfold up_to at 1.
  destruct (to_set l <=? latest)%Z, (u <=? from_set l)%Z;
    [exists (n + 1)%Z|exists n..]; push_integers; lra.
Qed.

Lemma cut_plus f g h ledger u : (forall item, h item == f item + g item) ->
  cut_so_far h ledger u == cut_so_far f ledger u + cut_so_far g ledger u.
Proof.
  intros Parts. apply total_plus. intros item e. destruct (counts_in u e); [apply Parts|lra].
Qed.

Lemma cut_nonnegative slack ledger u :
  (forall item, 0 <= slack item) -> 0 <= cut_so_far slack ledger u.
Proof. intros Nonnegative. now apply (cut_at_least slack ledger u []); [|constructor|]. Qed.

Lemma end_counts ledger l item u : Has_one_end ledger l item ->
  up_to (from_set l) u <= cut_so_far (unit_at item) ledger u.
Proof.
  intros (home & w & Found & Range). unfold up_to.
  destruct (Z.leb_spec u (from_set l)); [|apply cut_nonnegative, unit_nonnegative].
  eapply Qle_trans; [|apply (cut_at_least _ ledger u [item] (unit_nonnegative item))].
  - cbn [sum]. unfold unit_at. rewrite Z.eqb_refl. lra.
  - repeat constructor. easy.
  - cbn [forallb]. unfold in_cut. rewrite Found, andb_true_r. apply Z.leb_le. cbn. lia.
Qed.

Lemma spare_within_degrees links latest ledger u : Links_met links latest ledger ->
  spare links latest u <= cut_so_far (degree links) ledger u.
Proof.
  induction links as [|l links IH]; intros Met; [apply cut_nonnegative, degree_nonnegative|].
  rewrite (cut_plus (fun j => unit_at (one_item l) j + unit_at (other_item l) j) (degree links))
    by reflexivity.
  rewrite (cut_plus (unit_at (one_item l)) (unit_at (other_item l))) by reflexivity.
  apply Qplus_le_compat; [|apply IH; intros ? ?; apply Met; now right].
  destruct (Z.leb_spec (to_set l) latest) as [Early|_].
  - destruct (Met l (or_introl eq_refl) Early)
      as [One%(end_counts _ _ _ u) Other%(end_counts _ _ _ u)]. lra.
  - apply (Qplus_le_compat 0 _ 0); apply cut_nonnegative, unit_nonnegative.
Qed.

(** Beside the slacks of its exceptions, which no link claims. *)
Lemma cut_can_spare links latest ledger slack u items :
  Links_met links latest ledger -> (forall item, degree links item <= slack item) ->
  NoDup items -> forallb (in_cut ledger u) items = true ->
  (forall item, In item items -> degree links item == 0) ->
  sum slack items + spare links latest u <= cut_so_far slack ledger u.
Proof.
  intros Met Paid Distinct Counted Unclaimed.
  set (rest := fun item => slack item - degree links item).
  rewrite (cut_plus rest (degree links)) by (intros; unfold rest; lra).
  rewrite (sum_ext slack rest) by (intros item Zero%Unclaimed; unfold rest; lra).
  apply Qplus_le_compat; [|now apply spare_within_degrees].
  apply cut_at_least; try assumption. intros item. specialize (Paid item). unfold rest. lra.
Qed.

(** * Credit *)

(** The multipliers of the sets that hold every set from [first] to [last]. *)
Definition shared_weight {A} (paths : table (path A)) (first last : Z) : Q :=
  common first (get paths last).

Definition credit {A} (links : list link) (paths : table (path A)) : Q :=
  sum (fun l => 2 * shared_weight paths (from_set l) (to_set l)) links.

Lemma credit_at_start {A} links capacity : credit links (constant capacity (@Outside A)) == 0.
Proof.
  rewrite <- (sum_zero links). apply sum_ext. intros l _. unfold shared_weight.
  now rewrite get_constant.
Qed.

Lemma along_sum {A B} (g : B -> Z -> Q) l (p : path A) :
  along (fun u => sum (fun x => g x u) l) p == sum (fun x => along (g x) p) l.
Proof.
  induction p as [|f w d parent IH jump _]; cbn [along]; [now rewrite sum_zero|].
  now rewrite sum_plus, sum_times, IH.
Qed.

Lemma along_link {A} (counted : bool) first (p : path A) :
  along (fun u => if counted then 2 * up_to first u else 0) p ==
  if counted then 2 * along (up_to first) p else 0.
Proof.
  induction p as [|f w d parent IH jump _]; cbn [along]; destruct counted; rewrite ?IH; lra.
Qed.

(** When a set opens, the credit grows by just what the open sets can now spare in addition. *)
Lemma credit_opening {A} links latest (paths : table (path A)) f p :
  (forall l, In l links -> (0 <= from_set l <= to_set l)%Z) ->
  get paths (Z.succ latest) = Outside -> Well_formed (push f p) -> id f = Z.succ latest ->
  credit links (set paths (Z.succ latest) (push f p))
  - along (spare links (Z.succ latest)) (push f p)
  == credit links paths - along (spare links latest) p.
Proof.
  intros Ordered Unvisited Path Id. unfold credit, spare. rewrite !along_sum.
  induction links as [|l links IH]; cbn [sum]; [lra|].
  specialize (IH (fun l H => Ordered l (or_intror H))). specialize (Ordered l (or_introl eq_refl)).
  rewrite !along_link. unfold shared_weight at 1 3. rewrite get_set.
  destruct (Z.eqb_spec (to_set l) (Z.succ latest)) as [Now|Other];
    destruct (Z.leb_spec (to_set l) (Z.succ latest)), (Z.leb_spec (to_set l) latest); try lia;
      try lra.
  - rewrite Now, Unvisited, (common_spec _ _ Path). cbn [common]. lra.
  - assert (Same : along (up_to (from_set l)) (push f p) == along (up_to (from_set l)) p); [|lra].
    cbn [push along]. unfold up_to at 1. destruct (Z.leb_spec (id f) (from_set l)); [lia|lra].
Qed.
