(** Ranges, closed or strict: adding, rounding and intersecting them. *)

From Oddcheck Require Export Rationals.

Definition below (strict : bool) (a b : Q) : Prop := if strict then a < b else a <= b.

Definition inside (strict : bool) (r : range) (v : Q) : Prop :=
  match low r with Some l => below strict l v | None => True end /\
  match high r with Some h => below strict v h | None => True end.

Global Instance inside_proper strict r : Proper (Qeq ==> iff) (inside strict r).
Proof. intros v w E. destruct r as [[l|] [h|]], strict; unfold inside; cbn; split; lra. Qed.

Lemma within_inside r v : within r v <-> inside false r v.
Proof.
  unfold within, inside. split; intros [Low High]; split.
  - destruct (low r); cbn; auto.
  - destruct (high r); cbn; auto.
  - intros l E. now rewrite E in Low.
  - intros h E. now rewrite E in High.
Qed.

Lemma inside_closed strict r v : inside strict r v -> inside false r v.
Proof. destruct r as [[l|] [h|]], strict; unfold inside; cbn; lra. Qed.

Definition anything : range := Range None None.
Definition only_zero : range := Range (Some 0) (Some 0).

Lemma inside_anything strict v : inside strict anything v.
Proof. now split. Qed.

Lemma inside_only_zero : inside false only_zero 0.
Proof. split; cbn; lra. Qed.

Definition contains (strict : bool) (r : range) (v : Q) : bool :=
  let test a b := if strict then negb (Qle_bool b a) else Qle_bool a b in
  match low r with Some l => test l v | None => true end &&
  match high r with Some h => test v h | None => true end.

Lemma contains_iff strict r v : contains strict r v = true <-> inside strict r v.
Proof.
  assert (Test : forall a b,
    (if strict then negb (Qle_bool b a) else Qle_bool a b) = true <-> below strict a b).
  { intros a b. destruct strict; cbn; [destruct (at_most_spec b a)|destruct (at_most_spec a b)];
      cbn; split; (easy || lra). }
  unfold contains, inside. rewrite andb_true_iff. destruct (low r), (high r); rewrite ?Test; tauto.
Qed.

(** * Sums *)

Definition add_side (side : option Q) (m : Q) (other : option Q) : option Q :=
  match side, other with
  | Some a, Some b => if is_zero b then side else Some (add a (m * b))
  | _, _ => None
  end.

(** [r + m * other]. A negative multiplier swaps the sides. *)
Definition add_range (r : range) (m : Q) (other : range) : range :=
  if is_positive m
  then Range (add_side (low r) m (low other)) (add_side (high r) m (high other))
  else Range (add_side (low r) m (high other)) (add_side (high r) m (low other)).

Lemma add_side_some side m other c : add_side side m other = Some c ->
  exists a b, side = Some a /\ other = Some b /\ c == a + m * b.
Proof.
  destruct side as [a|], other as [b|]; try discriminate. cbn. intros H. exists a, b.
  destruct (is_zero_spec b) as [Zero|_]; injection H as <-; rewrite ?add_eq; repeat split; nra.
Qed.

Lemma add_range_sound s t r m other v w : ~ m == 0 ->
  inside s r v -> inside t other w -> inside (s || t) (add_range r m other) (v + m * w).
Proof.
  intros Nonzero [Low High] [Low' High']. unfold add_range.
  destruct (is_positive_spec m); [|assert (m < 0) by lra]; split; cbn [low high];
    (destruct (add_side _ _ _) as [c|] eqn:E; [|exact I]);
    apply add_side_some in E as (a & b & A & B & C).
  - rewrite A in Low. rewrite B in Low'. destruct s, t; cbn in Low, Low' |- *; nra.
  - rewrite A in High. rewrite B in High'. destruct s, t; cbn in High, High' |- *; nra.
  - rewrite A in Low. rewrite B in High'. destruct s, t; cbn in Low, High' |- *; nra.
  - rewrite A in High. rewrite B in Low'. destruct s, t; cbn in High, Low' |- *; nra.
Qed.

Definition scale (m : Q) (r : range) : range := add_range only_zero m r.

Lemma scale_sound strict m r v : ~ m == 0 -> inside strict r v -> inside strict (scale m r) (m * v).
Proof.
  intros Nonzero Inside. rewrite <- (Qplus_0_l (m * v)).
  now apply (add_range_sound false), Inside; [|apply inside_only_zero].
Qed.

Definition reduce_range (r : range) : range :=
  Range (option_map reduce (low r)) (option_map reduce (high r)).

Lemma reduce_range_sound strict r v : inside strict r v -> inside strict (reduce_range r) v.
Proof. destruct r as [[l|] [h|]], strict; unfold inside; cbn; now rewrite ?reduce_eq. Qed.

(** * Rounding *)

(** The greatest whole number that a high side allows. *)
Definition round_down (strict : bool) (h : Q) : Q :=
  inject_Z (if strict then - floor (- h) - 1 else floor h).

Lemma round_down_sound strict h v : whole v -> below strict v h -> v <= round_down strict h.
Proof.
  intros Whole Below. enough (v + 1 <= round_down strict h + 1) by lra. apply whole_gap.
  - exact Whole.
  - apply whole_plus; [apply whole_integer|apply (whole_integer 1)].
  - pose proof (floor_spec h). pose proof (floor_spec (- h)).
    unfold round_down. destruct strict; cbn [below] in Below; push_integers; lra.
Qed.

Definition round_inward (strict : bool) (r : range) : range :=
  Range (option_map (fun l => - round_down strict (- l)) (low r))
        (option_map (round_down strict) (high r)).

Lemma round_inward_sound strict r v :
  whole v -> inside strict r v -> inside false (round_inward strict r) v.
Proof.
  intros Whole [Low High]. split; cbn [round_inward low high].
  - destruct (low r) as [l|]; [cbn [option_map below]|exact I].
    enough (- v <= round_down strict (- l)) by lra.
    apply round_down_sound; [now apply whole_opposite|]. destruct strict; cbn in *; lra.
  - destruct (high r) as [h|]; [|exact I]. now apply round_down_sound.
Qed.

(** * Intersection *)

Definition tighter (better : Q -> Q -> bool) (old new : option Q) : option Q :=
  match old, new with
  | Some a, Some b => if better a b then old else new
  | None, side | side, None => side
  end.

Definition intersect (old new : range) : range :=
  Range (tighter (fun a b => Qle_bool b a) (low old) (low new))
        (tighter Qle_bool (high old) (high new)).

Lemma intersect_sound old new v :
  inside false old v -> inside false new v -> inside false (intersect old new) v.
Proof.
  intros [Low High] [Low' High']. split; cbn [intersect low high].
  - destruct (low old), (low new); cbn [tighter]; try easy. now destruct (Qle_bool _ _).
  - destruct (high old), (high new); cbn [tighter]; try easy. now destruct (Qle_bool _ _).
Qed.
