(** Tables: total maps from [Z], on Coq's primitive arrays.

    The arrays are persistent. The newest version is read and written in constant time, and going
    back to an older version costs as much as the writes since then did. The checker relies on this
    twice: [close] returns to the tables from before a split, and each step starts again from the
    same blank table. *)

From Coq Require Import Uint63 PArray Lia.
From Oddcheck Require Export Lists.
Local Open Scope Z_scope.

(** An array holds at most 4,194,303 entries, so a table is a chain of them. [Beyond] is slow, and
    serves the keys outside the capacity, so that the lemmas need no condition. *)
Inductive table (A : Type) := Page (page : array A) (rest : table A) | Beyond (f : Z -> A).
Arguments Page {A}.
Arguments Beyond {A}.

Definition on_page {A} (page : array A) (slot : int) (key : Z) : bool :=
  (slot <? PArray.length page)%uint63 && (to_Z slot =? key).

Fixpoint get {A} (t : table A) (key : Z) : A :=
  match t with
  | Page page rest =>
      let slot := of_Z key in
      if on_page page slot key then page.[slot] else get rest (key - to_Z (PArray.length page))
  | Beyond f => f key
  end.

Fixpoint set {A} (t : table A) (key : Z) (a : A) : table A :=
  match t with
  | Page page rest =>
      let slot := of_Z key in
      if on_page page slot key then Page page.[slot <- a] rest
      else Page page (set rest (key - to_Z (PArray.length page)) a)
  | Beyond f => Beyond (fun other => if other =? key then a else f other)
  end.

Fixpoint pages {A} (count : nat) (capacity : Z) (a : A) : table A :=
  match count with
  | O => Beyond (fun _ => a)
  | S count => Page (PArray.make (of_Z capacity) a) (pages count (capacity - to_Z max_length) a)
  end.

(** [a] at every key; quick for the keys from 0 to [capacity - 1]. *)
Definition constant {A} (capacity : Z) (a : A) : table A :=
  pages (S (Z.to_nat (capacity / to_Z max_length))) capacity a.

Lemma get_constant {A} capacity (a : A) key : get (constant capacity a) key = a.
Proof.
  unfold constant. generalize (S (Z.to_nat (capacity / to_Z max_length))) as count.
  intros count. revert capacity key. induction count as [|count IH]; intros; [reflexivity|].
  cbn [pages get]. destruct (on_page _ _ _); [apply get_make|apply IH].
Qed.

Lemma get_set {A} (t : table A) a : forall key other,
  get (set t key a) other = if other =? key then a else get t other.
Proof.
  induction t as [page rest IH|f]; intros key other; [|reflexivity].
  cbn [set]. destruct (on_page page (of_Z key) key) eqn:Key; cbn [get].
  - unfold on_page in *. rewrite length_set. destruct (Z.eqb_spec other key) as [->|Differ].
    + rewrite Key. apply get_set_same. now apply andb_true_iff in Key.
    + destruct (_ && (_ =? other)) eqn:Other; [|reflexivity]. apply get_set_other.
      apply andb_true_iff in Key as [_ Key%Z.eqb_eq], Other as [_ Other%Z.eqb_eq]. congruence.
  - rewrite IH. generalize (to_Z (PArray.length page)) as skipped. intros skipped.
    destruct (Z.eqb_spec other key) as [->|Differ]; [now rewrite Key, Z.eqb_refl|].
    now destruct (Z.eqb_spec (other - skipped) (key - skipped)); [lia|].
Qed.

Global Opaque get set constant.

(** Every entry has the property [P], which may depend on its key. *)
Definition Everywhere {A} (P : Z -> A -> Prop) (t : table A) : Prop :=
  forall key, P key (get t key).

Lemma everywhere_constant {A} (P : Z -> A -> Prop) capacity a :
  (forall key, P key a) -> Everywhere P (constant capacity a).
Proof. intros All key. now rewrite get_constant. Qed.

Lemma everywhere_set {A} (P : Z -> A -> Prop) t key a :
  Everywhere P t -> P key a -> Everywhere P (set t key a).
Proof. intros Old New other. rewrite get_set. now destruct (Z.eqb_spec other key) as [->|]. Qed.

(** Writes [f key x] for the entries [x] of a list, at the keys from [key] on. *)
Fixpoint fill {A B} (f : Z -> A -> B) (key : Z) (l : list A) (t : table B) : table B :=
  match l with [] => t | x :: rest => fill f (Z.succ key) rest (set t key (f key x)) end.

Lemma everywhere_fill {A B} (P : Z -> B -> Prop) (f : Z -> A -> B) l : forall key t,
  Everywhere P t ->
  (forall n x, nth_error l n = Some x -> P (key + Z.of_nat n) (f (key + Z.of_nat n) x)) ->
  Everywhere P (fill f key l t).
Proof.
  induction l as [|x l IH]; intros key t Old New; [exact Old|]. apply IH.
  - apply everywhere_set; [exact Old|]. rewrite <- (Z.add_0_r key). now apply (New O).
  - intros n y Nth. replace (Z.succ key + Z.of_nat n) with (key + Z.of_nat (S n)) by lia. auto.
Qed.

(** Writes [true] at each of the keys. *)
Definition mark (keys : list Z) (t : table bool) : table bool :=
  fold_left (fun t key => set t key true) keys t.

Lemma get_mark keys key :
  forall t, get (mark keys t) key = true <-> In key keys \/ get t key = true.
Proof.
  unfold mark. induction keys as [|first keys IH]; intros t; cbn [fold_left In]; [tauto|].
  rewrite IH, get_set. destruct (Z.eqb_spec key first); intuition congruence.
Qed.

(** The entries of a list, at the keys from 0 on. *)
Definition tabulate {A} (default : A) (l : list A) : table A :=
  fill (fun _ x => x) 0 l (constant (size l) default).

(** At each key, the things that are paired with it, the last one first. *)
Definition group {A} (capacity : Z) (pairs : list (Z * A)) : table (list A) :=
  fold_left (fun t '(key, a) => set t key (a :: get t key)) pairs (constant capacity []).

Lemma get_group {A} capacity (pairs : list (Z * A)) key :
  get (group capacity pairs) key = rev (map snd (filter (fun p => fst p =? key) pairs)).
Proof.
  unfold group. induction pairs as [|[other a] pairs IH] using rev_ind; [apply get_constant|].
  rewrite fold_left_app, filter_app, map_app, rev_app_distr, <- IH. cbn [fold_left filter fst].
  rewrite get_set, Z.eqb_sym. now destruct (Z.eqb_spec other key) as [->|].
Qed.

Lemma group_In {A} capacity (pairs : list (Z * A)) key a :
  In a (get (group capacity pairs) key) -> In (key, a) pairs.
Proof.
  rewrite get_group, <- in_rev. intros ([other b] & <- & [Listed <-%Z.eqb_eq]%filter_In)%in_map_iff.
  exact Listed.
Qed.
