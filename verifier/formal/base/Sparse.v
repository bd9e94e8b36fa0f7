(** Finite maps that know their keys, so that a step costs what it touches, not what the model
    holds. The proofs inside the records vanish in the program. *)

From Oddcheck Require Export Rationals Table.

Section Sparse.
Context {A : Type}.

Record sparse := Sparse {
  cells : table (option A);
  keys : list Z;
  keys_distinct : NoDup keys;
  keys_complete : forall key, In key keys <-> get cells key <> None
}.

Definition stored (m : sparse) (key : Z) : option A := get (cells m) key.

(** An empty map. It is allocated once, and used by one step after another: see Table.v. *)
Record blank := Blank { empty : sparse; no_keys : keys empty = [] }.

Lemma none_complete capacity key : In key [] <-> get (constant capacity (@None A)) key <> None.
Proof. now rewrite get_constant. Qed.

Definition new_blank (capacity : Z) : blank :=
  Blank (Sparse (constant capacity None) [] (NoDup_nil Z) (none_complete capacity)) eq_refl.

Lemma stored_empty b key : stored (empty b) key = None.
Proof.
  pose proof (keys_complete (empty b) key) as Complete. rewrite no_keys in Complete.
  unfold stored. destruct (get _ key); [|reflexivity]. now destruct Complete as [_ []].
Qed.

Definition keys_with (m : sparse) (key : Z) : list Z :=
  if stored m key then keys m else key :: keys m.

Lemma keys_with_distinct m key : NoDup (keys_with m key).
Proof.
  unfold keys_with, stored. destruct (get (cells m) key) eqn:Old; [|constructor];
    try apply keys_distinct.
  now rewrite keys_complete.
Qed.

Lemma keys_with_complete m key a other :
  In other (keys_with m key) <-> get (set (cells m) key (Some a)) other <> None.
Proof.
  unfold keys_with, stored. rewrite get_set.
  destruct (get (cells m) key) eqn:Old; cbn [In]; rewrite keys_complete;
    destruct (Z.eqb_spec other key); intuition congruence.
Qed.

Definition put (m : sparse) (key : Z) (a : A) : sparse :=
  let keys := keys_with m key in  (* before the write, while [m] is the newest version *)
  Sparse (set (cells m) key (Some a)) keys (keys_with_distinct m key) (keys_with_complete m key a).

Lemma stored_put m key a other :
  stored (put m key a) other = if (other =? key)%Z then Some a else stored m other.
Proof. apply get_set. Qed.

(** * Sums over a map, for the proofs alone *)

Definition share (f : Z -> A -> Q) (m : sparse) (key : Z) : Q :=
  match stored m key with Some a => f key a | None => 0 end.

Definition total (f : Z -> A -> Q) (m : sparse) : Q := sum (share f m) (keys m).

Lemma total_empty f b : total f (empty b) == 0.
Proof. unfold total. now rewrite no_keys. Qed.

Lemma total_plus f g h m :
  (forall key a, h key a == f key a + g key a) -> total h m == total f m + total g m.
Proof.
  intros Parts. unfold total. rewrite <- sum_plus. apply sum_ext. intros key _. unfold share.
  destruct (stored m key); [apply Parts|lra].
Qed.

Lemma total_put f m key a : total f (put m key a) == total f m - share f m key + f key a.
Proof.
  assert (Here : share f (put m key a) key = f key a).
  { unfold share. now rewrite stored_put, Z.eqb_refl. }
  assert (Elsewhere : forall l, ~ In key l -> sum (share f (put m key a)) l == sum (share f m) l).
  { intros l Absent. apply sum_ext. intros other Present. unfold share. rewrite stored_put.
    now destruct (Z.eqb_spec other key) as [->|]. }
  unfold total. change (keys (put m key a)) with (keys_with m key). unfold keys_with.
  pose proof (keys_complete m key) as Complete. fold (stored m key) in Complete.
  destruct (stored m key) eqn:Old.
  - pose proof (keys_distinct m) as Distinct.
    destruct (in_split key (keys m)) as (before & after & Keys); [now apply Complete|].
    rewrite Keys in *. apply NoDup_remove_2 in Distinct. rewrite in_app_iff in Distinct.
    rewrite !sum_app. cbn [sum]. rewrite Here, !Elsewhere by tauto. lra.
  - cbn [sum]. rewrite Here, Elsewhere by tauto. unfold share at 3. rewrite Old. lra.
Qed.

End Sparse.

Arguments sparse : clear implicits.
Arguments blank : clear implicits.
Global Opaque put.
