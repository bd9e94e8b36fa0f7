(** Loops. A list may have millions of entries, so all that runs here is tail recursive; the
    standard [map], [length], [++] and [filter] are not, and stay in the proofs. *)

From Coq Require Import Lia.
From Oddcheck Require Export Result.
Local Open Scope Z_scope.

Definition size {A} (l : list A) : Z := fold_left (fun n _ => Z.succ n) l 0.

Lemma size_length {A} (l : list A) : size l = Z.of_nat (length l).
Proof.
  unfold size. induction l as [|x l IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, app_length. cbn [fold_left length]. lia.
Qed.

Definition is_empty {A} (l : list A) : bool := match l with [] => true | _ => false end.

Definition convert {A B} (f : A -> B) (l : list A) : list B :=
  rev' (fold_left (fun done x => f x :: done) l []).

Lemma convert_map {A B} (f : A -> B) l : convert f l = map f l.
Proof.
  unfold convert, rev'. rewrite <- rev_alt. induction l as [|x l IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, map_app. cbn. now rewrite IH.
Qed.

Definition append {A} (l r : list A) : list A := rev_append (rev' l) r.

Lemma append_app {A} (l r : list A) : append l r = l ++ r.
Proof. unfold append, rev'. now rewrite <- rev_alt, rev_append_rev, rev_involutive. Qed.

Definition select {A} (test : A -> bool) (l : list A) : list A :=
  rev' (fold_left (fun done x => if test x then x :: done else done) l []).

Lemma select_filter {A} (test : A -> bool) l : select test l = filter test l.
Proof.
  unfold select, rev'. rewrite <- rev_alt. induction l as [|x l IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, filter_app, <- IH. cbn.
  destruct (test x); [reflexivity|now rewrite app_nil_r].
Qed.

(** Pairs two lists, as far as the shorter goes. *)
Definition zip_with {A B C} (f : A -> B -> C) (l : list A) (r : list B) : list C :=
  (fix go l r done :=
     match l, r with x :: l, y :: r => go l r (f x y :: done) | _, _ => rev' done end) l r [].

(** * Numbering *)

(** Pairs the entries with i, i + 1 and so on. For the proofs alone. *)
Fixpoint indexed {A} (i : Z) (l : list A) : list (Z * A) :=
  match l with [] => [] | x :: rest => (i, x) :: indexed (Z.succ i) rest end.

Lemma indexed_nth {A} (l : list A) : forall i n,
  nth_error (indexed i l) n = option_map (pair (i + Z.of_nat n)) (nth_error l n).
Proof.
  induction l as [|x l IH]; intros i [|n]; try reflexivity; cbn [indexed nth_error].
  - now rewrite Z.add_0_r.
  - rewrite IH. do 2 f_equal. lia.
Qed.

Fixpoint number_onto {A} (i : Z) (l : list A) (done : list (Z * A)) : list (Z * A) :=
  match l with x :: l => number_onto (Z.succ i) l ((i, x) :: done) | [] => done end.

Definition numbered {A} (i : Z) (l : list A) : list (Z * A) := rev' (number_onto i l []).

Lemma numbered_indexed {A} i (l : list A) : numbered i l = indexed i l.
Proof.
  unfold numbered, rev'. rewrite <- rev_alt. change (indexed i l) with (rev [] ++ indexed i l).
  generalize (@nil (Z * A)). revert i.
  induction l as [|x l IH]; intros i done; cbn [number_onto indexed].
  - now rewrite app_nil_r.
  - rewrite IH. cbn [rev]. now rewrite <- app_assoc.
Qed.

(** The integers from [start] up to, but not including, [stop]. *)
Definition interval (start stop : Z) : list Z :=
  snd (Z.iter (stop - start) (fun '(i, later) => (Z.pred i, Z.pred i :: later)) (stop, [])).

Lemma interval_In start stop i : In i (interval start stop) <-> start <= i < stop.
Proof.
  unfold interval. set (step := fun '(i, later) => _).
  assert (Steps : forall n, let '(next, later) := Pos.iter step (stop, []) n in
                    next = stop - Zpos n /\ (In i later <-> next <= i < stop)).
  { induction n as [|n IH] using Pos.peano_ind; [cbn [Pos.iter step In]; lia|].
    rewrite Pos.iter_succ. destruct (Pos.iter step _ n), IH as [Next IH]. cbn [step In]. rewrite IH.
    lia. }
  destruct (stop - start) as [|n|] eqn:Count; cbn [Z.iter snd In]; try lia.
  specialize (Steps n). destruct (Pos.iter step _ n), Steps as [Next ->]. lia.
Qed.

(** * Loops that stop at the first failure *)

Fixpoint fold_ok {A B} (f : A -> B -> result A) (l : list B) (a : A) : result A :=
  match l with
  | [] => Ok a
  | b :: rest => let? a := f a b in fold_ok f rest a
  end.

(** The invariant [P] speaks of the entries that are still to come. *)
Lemma fold_ok_invariant {A B} (f : A -> B -> result A) (P : list B -> A -> Prop) :
  (forall a b rest a', f a b = Ok a' -> P (b :: rest) a -> P rest a') ->
  forall l a a', fold_ok f l a = Ok a' -> P l a -> P [] a'.
Proof.
  intros Step. induction l as [|b rest IH]; cbn; intros a a' H Start.
  - now injection H as <-.
  - next H as a1 E. eauto.
Qed.

Lemma fold_ok_each {A B} (f : A -> B -> result A) l : forall a a', fold_ok f l a = Ok a' ->
  forall x, In x l -> exists before after, f before x = Ok after.
Proof.
  induction l as [|y l IH]; intros a a' H x; [easy|]. cbn [fold_ok] in H. next H as next Step.
  intros [<-|]; eauto.
Qed.

(** Runs a check on each entry, with its position counted from [i]. *)
Fixpoint check_each {A} (check : Z -> A -> result unit) (i : Z) (l : list A) : result unit :=
  match l with
  | [] => Ok tt
  | x :: rest => let? _ := check i x in check_each check (Z.succ i) rest
  end.

Lemma check_each_nth {A} (check : Z -> A -> result unit) l : forall i u,
  check_each check i l = Ok u ->
  forall n x, nth_error l n = Some x -> check (i + Z.of_nat n) x = Ok tt.
Proof.
  induction l as [|y l IH]; intros i u H [|n] x Nth; try discriminate; cbn in H; next H as [] E.
  - injection Nth as <-. now rewrite Z.add_0_r.
  - replace (i + Z.of_nat (S n)) with (Z.succ i + Z.of_nat n) by lia. eauto.
Qed.

(** * Loops with no list to follow *)

Inductive progress (S R : Type) := Again (s : S) | Done (r : R).
Arguments Again {S R}.
Arguments Done {S R}.

(** Up to 2^(n+1) - 1 turns, on a stack of depth n. *)
Fixpoint turns {S R} (n : nat) (turn : S -> progress S R) (s : S) : progress S R :=
  match turn s, n with
  | Again s, S n => match turns n turn s with Again s => turns n turn s | done => done end
  | other, _ => other
  end.

(** Turns until [Done]. No machine lives to see the last case. *)
Definition loop {S R} (turn : S -> progress S (result R)) (s : S) : result R :=
  match turns 64 turn s with Done r => r | Again _ => Fail Unreadable "the input has no end" end.
