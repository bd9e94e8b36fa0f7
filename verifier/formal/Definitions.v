(** What a claim means. The theorem in Soundness.v is worth as much as these definitions are, so
    read them first. They use Coq's standard library and nothing else. *)

From Coq Require Import List ZArith QArith.
Import ListNotations.

(** * Numbers and forms *)

Definition whole (v : Q) : Prop := exists k : Z, v == inject_Z k.

Fixpoint sum {A} (f : A -> Q) (l : list A) : Q :=
  match l with [] => 0 | x :: rest => f x + sum f rest end.

(** The numbers from [low] to [high]. [None] is an infinite side. *)
Record range := Range { low : option Q; high : option Q }.

Definition within (r : range) (v : Q) : Prop :=
  (forall l, low r = Some l -> l <= v) /\ (forall h, high r = Some h -> v <= h).

(** A point gives a rational value to each column. Columns, rows and vertices count from 0. *)
Definition point := Z -> Q.

(** A linear function, as a list of columns with their coefficients. *)
Definition form := list (Z * Q).

Fixpoint value (a : form) (z : point) : Q :=
  match a with [] => 0 | (j, coefficient) :: rest => coefficient * z j + value rest z end.

(** * Blocks of pairs *)

Inductive norm := Euclidean | Sqeuclidean | Cityblock | Chebyshev.

(** Takes one more difference of coordinates into N. *)
Definition accumulate (m : norm) (difference N : Z) : Z :=
  match m with
  | Euclidean | Sqeuclidean => difference * difference + N
  | Cityblock => Z.abs difference + N
  | Chebyshev => Z.max (Z.abs difference) N
  end%Z.

Fixpoint spread (m : norm) (xs ys : list Z) (N : Z) : Z :=
  match xs, ys with x :: xs, y :: ys => spread m xs ys (accumulate m (x - y) N) | _, _ => N end.

(** N / q, or its square root, rounded up or else to the nearest. [/] and [Z.sqrt] round down. *)
Definition rounded (m : norm) (up : bool) (q N : Z) : Z :=
  match m, up with
  | Euclidean, true => Z.sqrt_up ((N + q - 1) / q)
  | Euclidean, false => (Z.sqrt (4 * N / q) + 1) / 2
  | _, true => (N + q - 1) / q
  | _, false => (2 * N + q) / (2 * q)
  end%Z.

Inductive metric :=
  | Matrix (entry : Z -> Z -> option Q)
  | Space (m : norm) (up : bool) (divisor : positive) (coordinates : Z -> list Z).

Definition distance (how : metric) (u v : Z) : option Q :=
  match how with
  | Matrix entry => entry u v
  | Space m up q x => Some (inject_Z (rounded m up (Zpos q) (spread m (x u) (x v) 0)))
  end.

Record side_row := Side_row { side_index : Z; per_vertex : Z -> Z; per_distance : Z }.

Record block := Block {
  vertices : Z;                        (* how many there are *)
  row_of : Z -> Z;
  first_part : option Z;               (* if given, f: then each pair has u < f <= v *)
  metric_of : metric;
  unit_cost : Q;
  calipers : list ((Z -> Z) * range);  (* strata are a caliper whose range is 0 to 0 *)
  longest : option Q;
  side_rows : list side_row
}.

(** What a pair adds to the objective, and to some rows. *)
Record column := Column { column_cost : Q; column_entries : list (Z * Q) }.

Definition column_at (b : block) (u v : Z) (d : Q) : column :=
  let in_side s :=
    (side_index s, inject_Z (per_vertex s u + per_vertex s v) + inject_Z (per_distance s) * d) in
  Column (unit_cost b * d) ((row_of b u, 1) :: (row_of b v, 1) :: map in_side (side_rows b)).

(** The pair (u, v) is allowed, and its distance is [d]. *)
Record allowed (b : block) (u v : Z) (d : Q) : Prop := {
  is_ordered : (0 <= u < v /\ v < vertices b)%Z;
  is_across : forall f, first_part b = Some f -> (u < f <= v)%Z;
  is_at_distance : distance (metric_of b) u v = Some d;
  is_near : within (Range None (longest b)) d;
  is_alike : forall x gaps, In (x, gaps) (calipers b) -> within gaps (inject_Z (Z.abs (x u - x v)))
}.

(** A pair's column is 0 or 1, so a solution *chooses* different allowed pairs from each block. *)
Inductive choice : list block -> list column -> Prop :=
  | no_block : choice [] []
  | from_block b (pairs : list (Z * Z * Q)) blocks chosen :
      NoDup pairs -> (forall u v d, In (u, v, d) pairs -> allowed b u v d) ->
      choice blocks chosen ->
      choice (b :: blocks) (map (fun '(u, v, d) => column_at b u v d) pairs ++ chosen).

(** * Models and their solutions *)

Record model := Model {
  maximize : bool;
  offset : Q;
  cost : form;
  columns : list range;  (* the bounds of column 0, of column 1, and so on *)
  continuous : list Z;   (* every other column is an integer column *)
  rows : list (form * range);
  blocks : list block    (* none in version 1 *)
}.

Definition coefficient (i : Z) (c : column) : Q :=
  sum (fun '(row, a) => if (row =? i)%Z then a else 0) (column_entries c).

Record feasible (M : model) (z : point) (chosen : list column) : Prop := {
  keeps_bounds :
    forall j bounds, nth_error (columns M) j = Some bounds -> within bounds (z (Z.of_nat j));
  keeps_integers :
    forall j, (0 <= j < Z.of_nat (length (columns M)))%Z -> ~ In j (continuous M) -> whole (z j);
  keeps_rows :
    forall i a sides, nth_error (rows M) i = Some (a, sides) ->
      within sides (value a z + sum (coefficient (Z.of_nat i)) chosen)
}.

Definition objective (M : model) (z : point) (chosen : list column) : Q :=
  offset M + value (cost M) z + sum column_cost chosen.

(** Some solution has the value [v]. *)
Definition attained (M : model) (v : Q) : Prop :=
  exists z chosen, choice (blocks M) chosen /\ feasible M z chosen /\ objective M z chosen == v.

(** * Claims *)

Inductive claim := Optimal (v : Q) | Infeasible | Unbounded | Limit (reached bound : option Q).

Definition beats (M : model) (v bound : Q) : Prop := if maximize M then bound < v else v < bound.

Definition unbeaten (M : model) (bound : Q) : Prop := forall v, attained M v -> ~ beats M v bound.

(** [Limit None None] holds for every model. *)
Definition holds (M : model) (c : claim) : Prop :=
  match c with
  | Optimal v => attained M v /\ unbeaten M v
  | Infeasible => forall v, ~ attained M v
  | Unbounded => forall bound, exists v, attained M v /\ beats M v bound
  | Limit reached bound =>
      (forall v, reached = Some v -> attained M v) /\ (forall v, bound = Some v -> unbeaten M v)
  end.
