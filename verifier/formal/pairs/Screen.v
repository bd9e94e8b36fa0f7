(** Tests the reduced cost of every allowed pair of a block, without visiting most of them.

    The vertices go into a k-d tree, and each vertex descends it. It passes over a node whose box
    shows that no pair is allowed, or that all reduced costs are large enough. Nothing is proved
    about how the tree is cut or how a box is computed: each box is tested against its vertices. *)

From Oddcheck Require Export Table Characters Distances.

Record vertex := Vertex {
  label : Z;
  location : list Z;
  traits : list Z;  (* its value in each caliper *)
  smallest_set : Z;
  potential : Q
}.

Record box := Box {
  last_label : Z;
  locations : list extent;
  all_traits : list extent;
  smallest_sets : extent;
  most_potential : Q
}.

Definition is_in_box (c : box) (y : vertex) : bool :=
  (label y <=? last_label c)%Z &&
  are_in (locations c) (location y) && are_in (all_traits c) (traits y) &&
  is_in (smallest_sets c) (smallest_set y) && Qle_bool (potential y) (most_potential c).

Inductive tree := Leaf (vertices : list vertex) | Node (bounds : box) (lower upper : tree).

(** * The shape of the tree, which bears on speed alone *)

Definition stretch (e : extent) (y : Z) : extent := (Z.min (fst e) y, Z.max (snd e) y).

Definition box_around (first : vertex) (others : list vertex) : box :=
  let only y := (y, y) in
  fold_left
    (fun c y => Box (Z.max (last_label c) (label y)) (zip_with stretch (locations c) (location y))
                    (zip_with stretch (all_traits c) (traits y))
                    (stretch (smallest_sets c) (smallest_set y))
                    (if Qle_bool (potential y) (most_potential c)
                     then most_potential c else potential y))
    others
    (Box (label first) (convert only (location first)) (convert only (traits first))
         (only (smallest_set first)) (potential first)).

Definition length_of (e : extent) : Z := (snd e - fst e)%Z.

Definition in_lower_half (e : extent) (y : Z) : bool := (y + y <=? fst e + snd e)%Z.

(** A caliper that is much narrower than the box comes first. Strata are one. *)
Fixpoint cut_by_trait (position : nat) (gaps : list range) (es : list extent)
    : option (vertex -> bool) :=
  match gaps, es with
  | Range _ most :: gaps, e :: es =>
      if match most with
         | Some most => (Z.max 0 (two * floor most) <? length_of e)%Z
         | None => false
         end
      then Some (fun y => in_lower_half e (nth position (traits y) 0%Z))
      else cut_by_trait (S position) gaps es
  | _, _ => None
  end.

Definition cut_by_location (c : box) : option (vertex -> bool) :=
  let '(_, axis, e) :=
    fold_left (fun '(next, axis, widest) e =>
                 if (length_of widest <? length_of e)%Z
                 then (S next, next, e) else (S next, axis, widest))
              (locations c) (O, O, (0, 0)%Z) in
  if (0 <? length_of e)%Z
  then Some (fun y => in_lower_half e (nth axis (location y) 0%Z)) else None.

Definition cut_of (gaps : list range) (c : box) : vertex -> bool :=
  match cut_by_trait 0 gaps (all_traits c), cut_by_location c with
  | Some cut, _ | None, Some cut => cut
  | None, None => fun y => in_lower_half (smallest_sets c) (smallest_set y)
  end.

(** The more dimensions there are, the less often a small box is worth its test. *)
Definition leaf_size (y : vertex) : nat := 4 + 2 * (length (location y) - 6).

Definition most_depth : nat := 200.

Fixpoint build (depth : nat) (gaps : list range) (l : list vertex) : tree :=
  match depth, l with
  | S depth, first :: others =>
      if is_short (leaf_size first) l then Leaf l else
      let c := box_around first others in
      if forallb (is_in_box c) l then
        let cut := cut_of gaps c in
        let upper := select (fun y => negb (cut y)) l in
        if is_empty upper then Node c (Leaf l) (Leaf [])
        else Node c (build depth gaps (select cut l)) (build depth gaps upper)
      else Leaf l
  | _, _ => Leaf l
  end.

(** * Descending it *)

Section Descent.
Variables (passes_over : box -> bool) (is_fine : vertex -> bool).

Fixpoint first_fault (t : tree) : option vertex :=
  match t with
  | Leaf l => List.find (fun y => negb (is_fine y)) l
  | Node c lower upper =>
      if passes_over c then None else
      match first_fault lower with None => first_fault upper | fault => fault end
  end.

Lemma no_fault gaps y depth : forall l, first_fault (build depth gaps l) = None -> In y l ->
  is_fine y = true \/ exists c, passes_over c = true /\ is_in_box c y = true.
Proof.
  assert (Flat : forall l, first_fault (Leaf l) = None -> In y l -> is_fine y = true).
  { intros l None Listed. now apply negb_false_iff, (find_none _ _ None). }
  induction depth as [|depth IH]; intros l H Listed; [eauto|].
  destruct l as [|first others]; [easy|].
  cbn [build] in H. set (l := first :: others) in *. set (c := box_around _ _) in H.
  destruct (is_short _ l); [eauto|]. destruct (forallb _ l) eqn:Inside; [|eauto].
  rewrite forallb_forall in Inside. destruct (passes_over c) eqn:Over; [eauto|].
  destruct (is_empty _); cbn [first_fault] in H; rewrite Over in H.
  - left. apply (Flat l); [|exact Listed]. cbn [first_fault]. now destruct (List.find _ l).
  - destruct (first_fault (build _ _ (select (cut_of gaps c) l))) eqn:Lower; [discriminate|].
    destruct (cut_of gaps c y) eqn:Cut; [apply (IH _ Lower)|apply (IH _ H)];
      rewrite select_filter; apply filter_In; now rewrite Cut.
Qed.

End Descent.

(** * The reduced costs of one block *)

Section Block.
Variable b : block.
Variable slope : Q.                    (* the λ of the specification *)
Variable price : Z -> Q.               (* its P *)
Variable home : Z -> Z.                (* the smallest set of a vertex, or -1 *)
Variable shared : Z -> Z -> Q.         (* the weight of the sets that hold a range of sets *)
Variable is_enough : Q -> bool.
Hypothesis Monotone : forall r r', is_enough r = true -> r <= r' -> is_enough r' = true.

(** [r] is a reduced cost without its term for the sets. It is enough, with or without that. *)
Definition Dear (r : Q) (one other : Z) : Prop :=
  is_enough r = true \/
  exists first last, (0 <= first /\ first <= one <= last /\ first <= other <= last)%Z /\
                     is_enough (r + 2 * shared first last) = true.

Definition is_dear (r : Q) (one : Z) (others : extent) : bool :=
  is_enough r ||
  let first := Z.min one (fst others) in
  (0 <=? first)%Z && let w := shared first (Z.max one (snd others)) in is_enough (r + (w + w)).

Lemma is_dear_sound r r' one others other :
  is_dear r one others = true -> r <= r' -> is_in others other = true -> Dear r' one other.
Proof.
  intros [Enough|[Held%Z.leb_le Enough]%andb_true_iff]%orb_true_iff Less Range%is_in_iff;
    [left; eauto|right].
  exists (Z.min one (fst others)), (Z.max one (snd others)). split; [lia|].
  apply (Monotone _ _ Enough). lra.
Qed.

Definition vertex_of (u : Z) : vertex :=
  Vertex u match metric_of b with Space _ _ _ x => x u | Matrix _ => [] end
         (map (fun caliper => fst caliper u) (calipers b)) (home u) (price u).

(** Some caliper forbids every pair with the box. *)
Fixpoint is_unlike (all : list ((Z -> Z) * range)) (xs : list Z) (es : list extent) : bool :=
  match all, xs, es with
  | (_, gaps) :: all, x :: xs, e :: es =>
      negb (contains false (Range None (high gaps)) (inject_Z (least_gap x e)) &&
            contains false (Range (low gaps) None) (inject_Z (most_gap x e))) || is_unlike all xs es
  | _, _, _ => false
  end.

Lemma is_unlike_sound u v all : forall es,
  (forall x gaps, In (x, gaps) all -> within gaps (inject_Z (Z.abs (x u - x v)))) ->
  are_in es (map (fun caliper => fst caliper v) all) = true ->
  is_unlike all (map (fun caliper => fst caliper u) all) es = false.
Proof.
  induction all as [|[x gaps] all IH]; intros [|e es] Alike; try easy.
  cbn [map fst are_in is_unlike].
  intros [[[_ Least] Most]%(gap_between (x u)) Rest]%andb_true_iff. rewrite Zle_Qle in Least, Most.
  rewrite IH, orb_false_r by auto with datatypes. apply negb_false_iff, andb_true_iff.
  rewrite !contains_iff.
  destruct (proj1 (within_inside _ _) (Alike x gaps (or_introl eq_refl))) as [Low High].
  repeat split; cbn [low high]; [destruct (high gaps)|destruct (low gaps)]; cbn [below] in *;
    (exact I || lra).
Qed.

Definition passes_over (x : vertex) (c : box) : bool :=
  (last_label c <=? label x)%Z || is_unlike (calipers b) (traits x) (all_traits c) ||
  match metric_of b with
  | Matrix _ => false
  | Space m up q _ =>
      let at_gap gap :=
        inject_Z (rounded m up (Zpos q) (spread_to gap m (location x) (locations c) 0)) in
      let nearest := at_gap least_gap in
      negb (contains false (Range None (longest b)) nearest) ||
      is_dear (slope * (if is_positive slope then nearest else at_gap most_gap)
               - potential x - most_potential c)
              (smallest_set x) (smallest_sets c)
  end.

Lemma passes_over_sound c u v d :
  passes_over (vertex_of u) c = true -> is_in_box c (vertex_of v) = true ->
  allowed b u v d -> Dear (slope * d - price u - price v) (home u) (home v).
Proof.
  unfold passes_over, is_in_box, vertex_of. cbn [label location traits smallest_set potential].
  rewrite !andb_true_iff, Z.leb_le, Qle_bool_iff.
  intros Over [[[[Label Location] Traits] Sets] Price] [Ordered _ Distance [_ Near] Alike].
  rewrite (is_unlike_sound u v _ _ Alike Traits), (proj2 (Z.leb_gt _ _)) in Over by lia.
  destruct (metric_of b) as [|m up q x]; [discriminate|]. injection Distance as Distance.
  apply (spread_between m (x u) _ _ 0 0 0) in Location as [Least Most]; [|easy].
  apply (rounded_monotone m up q) in Least, Most.
  rewrite Zle_Qle, Distance in Least, Most. cbn [orb] in Over.
  rewrite (proj2 (contains_iff _ _ _)) in Over.
  - apply (is_dear_sound _ _ _ _ _ Over); [|exact Sets]. destruct (is_positive_spec slope); nra.
  - split; [exact I|]. cbn [high] in *. destruct (longest b) as [l|]; [|exact I].
    specialize (Near l eq_refl). cbn [below]. lra.
Qed.

Definition is_fine (is_listed : Z -> bool) (x y : vertex) : bool :=
  match allowed_distance b (label x) (label y) with
  | Some d => is_dear (slope * d - potential x - potential y)
                      (smallest_set x) (smallest_set y, smallest_set y)
              || is_listed (label y)
  | None => true
  end.

Definition screen (listed : list (Z * Z)) : result unit :=
  let t := build most_depth (map snd (calipers b)) (convert vertex_of (seconds b)) in
  let partners := group (vertices b) listed in
  let nobody := constant (vertices b) false in
  fold_ok (fun _ u =>
    let x := vertex_of u in
    let marked := mark (get partners u) nobody in
    match first_fault (passes_over x) (is_fine (get marked) x) t with
    | Some y => reject ("the unlisted pair (" ++ spell u ++ ", " ++ spell (label y) ++
                        ") has too small a reduced cost")%string
    | None => Ok tt
    end) (firsts b) tt.

Theorem screen_sound listed done u v d :
  screen listed = Ok done -> allowed b u v d -> ~ In (u, v) listed ->
  Dear (slope * d - price u - price v) (home u) (home v).
Proof.
  unfold screen. intros H Allowed Unlisted.
  destruct (allowed_ends _ _ _ _ Allowed) as [First Second].
  apply (fold_ok_each _ _ _ _ H) in First as (? & ? & Searched).
  destruct (first_fault _ _ _) eqn:Fault; [discriminate|].
  apply (no_fault _ _ _ (vertex_of v)) in Fault as [Fine|(c & Over & Inside)].
  - unfold is_fine in Fine. cbn [vertex_of label potential smallest_set] in Fine.
    rewrite (proj2 (allowed_distance_iff _ _ _ _) Allowed) in Fine.
    apply orb_true_iff in Fine as [Fine|[Listed%group_In|Listed]%get_mark];
      [|easy|now rewrite get_constant in Listed].
    apply (is_dear_sound _ _ _ _ _ Fine); [lra|]. apply is_in_iff. cbn. lia.
  - eapply passes_over_sound; eassumption.
  - rewrite convert_map. now apply in_map.
Qed.

End Block.
