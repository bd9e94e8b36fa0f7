(** What a claim means. The theorem in Soundness.v is worth as much as these definitions are, so
    read them first. They use Coq's standard library and nothing else. *)

From Coq Require Import List ZArith QArith.
Import ListNotations.

(** * Models *)

(** A point gives a rational value to each column. Columns are numbered from 0. *)
Definition point := Z -> Q.

(** A linear function, as a list of columns with their coefficients. *)
Definition form := list (Z * Q).

Fixpoint value (a : form) (z : point) : Q :=
  match a with
  | [] => 0
  | (j, coefficient) :: rest => coefficient * z j + value rest z
  end.

(** The numbers from [low] to [high]. [None] is an infinite side. *)
Record range := Range { low : option Q; high : option Q }.

Definition within (r : range) (v : Q) : Prop :=
  (forall l, low r = Some l -> l <= v) /\ (forall h, high r = Some h -> v <= h).

Record model := Model {
  maximize : bool;
  offset : Q;
  cost : form;
  columns : list range;        (* the bounds of column 0, of column 1, and so on *)
  continuous : list Z;         (* every other column is an integer column *)
  rows : list (form * range)
}.

(** * Feasible points *)

Definition whole (v : Q) : Prop := exists k : Z, v == inject_Z k.

Record feasible (M : model) (z : point) : Prop := {
  keeps_bounds :
    forall j bounds, nth_error (columns M) j = Some bounds -> within bounds (z (Z.of_nat j));
  keeps_integers :
    forall j, (0 <= j < Z.of_nat (length (columns M)))%Z -> ~ In j (continuous M) -> whole (z j);
  keeps_rows :
    forall a sides, In (a, sides) (rows M) -> within sides (value a z)
}.

Definition objective (M : model) (z : point) : Q := offset M + value (cost M) z.

(** The point is strictly better than the number [v]. *)
Definition beats (M : model) (z : point) (v : Q) : Prop :=
  if maximize M then v < objective M z else objective M z < v.

(** * Claims *)

Inductive claim :=
  | Optimal (v : Q)
  | Infeasible
  | Unbounded
  | Limit (reached bound : option Q).

Definition attained (M : model) (v : Q) : Prop := exists z, feasible M z /\ objective M z == v.

Definition unbeaten (M : model) (v : Q) : Prop := forall z, feasible M z -> ~ beats M z v.

(** [Limit None None] holds for every model. *)
Definition holds (M : model) (c : claim) : Prop :=
  match c with
  | Optimal v => attained M v /\ unbeaten M v
  | Infeasible => forall z, ~ feasible M z
  | Unbounded => forall v, exists z, feasible M z /\ beats M z v
  | Limit reached bound =>
      (forall v, reached = Some v -> attained M v) /\ (forall v, bound = Some v -> unbeaten M v)
  end.
