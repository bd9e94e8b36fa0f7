(** Which pairs are allowed, and bounds on the distance from a vertex to all those in a box. *)

From Oddcheck Require Export Ranges.
Local Open Scope Z_scope.

(** * [rounded] is what the specification says *)

(** With s = N / q, or its root: d - 1/2 <= s < d + 1/2 for the nearest, and d - 1 < s <= d for up.
    Nothing below needs this. It spares the reader of Definitions.v the arithmetic. *)
Lemma rounded_spec m up q N : 0 < q -> 0 <= N ->
  let d := rounded m up q N in
  0 <= d /\
  match m, up with
  | Euclidean, false =>
      (d = 0 \/ (2 * d - 1) * (2 * d - 1) * q <= 4 * N) /\ 4 * N < (2 * d + 1) * (2 * d + 1) * q
  | Euclidean, true => (d = 0 \/ (d - 1) * (d - 1) * q < N) /\ N <= d * d * q
  | _, false => (2 * d - 1) * q <= 2 * N < (2 * d + 1) * q
  | _, true => (d - 1) * q < N <= d * q
  end.
Proof.
  intros Positive Nonnegative.
  assert (Floor : forall a b, 0 <= a -> 0 < b -> 0 <= a / b /\ a / b * b <= a < a / b * b + b).
  { intros a b A B. pose proof (Z.div_pos a b A B). pose proof (Z.div_mod a b).
    pose proof (Z.mod_pos_bound a b B). lia. }
  destruct (Floor (N + q - 1) q) as [Up0 Up], (Floor (2 * N + q) (2 * q)) as [Near0 Near],
           (Floor (4 * N) q) as [Four0 Four]; try lia.
  destruct m, up; cbn [rounded]; try lia.
  - set (c := (N + q - 1) / q) in *. pose proof (Z.sqrt_up_nonneg c). clear - Up Up0 Positive H.
    destruct (Z.eq_dec c 0) as [E|E]; [rewrite E in *; cbn [Z.sqrt_up Z.compare]; lia|].
    destruct (Z.sqrt_up_spec c) as [Low High]; [lia|]. unfold Z.pred in Low.
    split; [assumption|split; [right|]]; nia.
  - set (c := 4 * N / q) in *. destruct (Z.sqrt_spec c Four0) as [Low High].
    pose proof (Z.sqrt_nonneg c) as Root0.
    destruct (Floor (Z.sqrt c + 1) 2) as [Half0 Half]; try lia.
    set (r := Z.sqrt c) in *. set (d := (r + 1) / 2) in *. clearbody c r d.
    clear - Positive Four Low High Half Half0 Root0. split; [assumption|split].
    + destruct (Z.eq_dec d 0); [now left|right]. assert ((2 * d - 1) * (2 * d - 1) <= c) by nia.
      nia.
    + assert (c + 1 <= (2 * d + 1) * (2 * d + 1)) by nia. nia.
Qed.

Lemma rounded_monotone m up q N N' : N <= N' -> rounded m up (Zpos q) N <= rounded m up (Zpos q) N'.
Proof.
  intros Less. destruct m, up; cbn [rounded]; try apply Z.sqrt_up_le_mono; apply Z.div_le_mono;
    try lia.
  apply Z.add_le_mono_r, Z.sqrt_le_mono, Z.div_le_mono; lia.
Qed.

(** * Allowed pairs *)

Definition is_pair (b : block) (u v : Z) : bool :=
  (u <? v) && (0 <=? u) && (v <? vertices b) &&
  match first_part b with Some f => (u <? f) && (f <=? v) | None => true end.

Lemma is_pair_iff b u v : is_pair b u v = true <->
  (0 <= u < v /\ v < vertices b) /\ forall f, first_part b = Some f -> u < f <= v.
Proof.
  unfold is_pair. destruct (first_part b) as [f|]; rewrite !andb_true_iff, !Z.ltb_lt, !Z.leb_le;
    split.
  - split; [|intros ? [= <-]]; lia.
  - intros [Ordered Across]. specialize (Across f eq_refl). lia.
  - split; [lia|discriminate].
  - intuition lia.
Qed.

Definition allowed_distance (b : block) (u v : Z) : option Q :=
  if is_pair b u v &&
     forallb (fun '(x, gaps) => contains false gaps (inject_Z (Z.abs (x u - x v)))) (calipers b)
  then match distance (metric_of b) u v with
       | Some d => if contains false (Range None (longest b)) d then Some d else None
       | None => None
       end
  else None.

Lemma allowed_distance_iff b u v d : allowed_distance b u v = Some d <-> allowed b u v d.
Proof.
  unfold allowed_distance. split.
  - destruct (_ && _) eqn:Tests; [|discriminate].
    destruct (distance _ u v) as [e|] eqn:Distance; [|discriminate].
    destruct (contains false _ e) eqn:Near; [|discriminate]. intros [= ->].
    apply andb_true_iff in Tests as [[Ordered Across]%is_pair_iff Alike].
    rewrite forallb_forall in Alike.
    split; try assumption; [|intros x gaps Caliper%Alike]; now apply within_inside, contains_iff.
  - intros [Ordered Across -> Near%within_inside%contains_iff Alike].
    rewrite Near, (proj2 (is_pair_iff b u v)), (proj2 (forallb_forall _ _)); [reflexivity| |easy].
    intros [x gaps] Caliper%Alike. now apply contains_iff, within_inside.
Qed.

(** The vertices that can be the first of a pair, and those that can be the second. *)
Definition firsts (b : block) : list Z :=
  interval 0 match first_part b with Some f => f | None => vertices b end.

Definition seconds (b : block) : list Z :=
  interval match first_part b with Some f => f | None => 0 end (vertices b).

Lemma allowed_ends b u v d : allowed b u v d -> In u (firsts b) /\ In v (seconds b).
Proof.
  intros [Ordered Across _ _ _]. unfold firsts, seconds. rewrite !interval_In.
  destruct (first_part b) as [f|]; [specialize (Across f eq_refl)|]; lia.
Qed.

Definition has_whole_distances (b : block) : bool :=
  match metric_of b with
  | Space _ _ _ _ => true
  | Matrix entry =>
      let all := seconds b in
      forallb (fun u => forallb (fun v =>
        negb (is_pair b u v) || match entry u v with Some d => is_whole d | None => true end)
        all) (firsts b)
  end.

Lemma whole_distances_sound b u v d : has_whole_distances b = true -> allowed b u v d -> whole d.
Proof.
  intros Whole Allowed. destruct (allowed_ends _ _ _ _ Allowed) as [First Second].
  destruct Allowed as [Ordered Across Distance _ _]. unfold has_whole_distances in Whole.
  destruct (metric_of b); cbn [distance] in Distance;
    [|injection Distance as <-; apply whole_integer].
  rewrite forallb_forall in Whole. apply Whole in First. rewrite forallb_forall in First.
  apply First in Second.
  rewrite Distance, (proj2 (is_pair_iff b u v)) in Second by easy. now apply is_whole_sound.
Qed.

(** * Boxes *)

(** The least and the greatest value of something among some vertices. *)
Definition extent := (Z * Z)%type.

Definition is_in (e : extent) (y : Z) : bool := (fst e <=? y) && (y <=? snd e).

Lemma is_in_iff e y : is_in e y = true <-> fst e <= y <= snd e.
Proof. unfold is_in. now rewrite andb_true_iff, !Z.leb_le. Qed.

Fixpoint are_in (es : list extent) (ys : list Z) : bool :=
  match es, ys with
  | e :: es, y :: ys => is_in e y && are_in es ys
  | [], [] => true
  | _, _ => false
  end.

Definition least_gap (x : Z) (e : extent) : Z := Z.max 0 (Z.max (fst e - x) (x - snd e)).
Definition most_gap (x : Z) (e : extent) : Z := Z.max (x - fst e) (snd e - x).

Lemma gap_between x e y :
  is_in e y = true -> 0 <= least_gap x e <= Z.abs (x - y) /\ Z.abs (x - y) <= most_gap x e.
Proof. rewrite is_in_iff. unfold least_gap, most_gap. lia. Qed.

Fixpoint spread_to (gap : Z -> extent -> Z) (m : norm) (xs : list Z) (es : list extent) (N : Z)
    : Z :=
  match xs, es with
  | x :: xs, e :: es => spread_to gap m xs es (accumulate m (gap x e) N)
  | _, _ => N
  end.

Lemma accumulate_monotone m a b N N' :
  Z.abs a <= Z.abs b -> N <= N' -> accumulate m a N <= accumulate m b N'.
Proof.
  intros Gap Less.
  assert (a * a <= b * b) by (rewrite <- (Z.abs_square a), <- (Z.abs_square b); nia).
  destruct m; cbn [accumulate]; lia.
Qed.

Lemma spread_between m xs : forall es ys least N most, least <= N <= most -> are_in es ys = true ->
  spread_to least_gap m xs es least <= spread m xs ys N <= spread_to most_gap m xs es most.
Proof.
  induction xs as [|x xs IH]; intros [|e es] [|y ys] least N most Sofar; try easy.
  intros [Here%(gap_between x) Rest]%andb_true_iff. apply IH; [|exact Rest].
  split; apply accumulate_monotone; lia.
Qed.
