(** [tighten]: bounds on the columns of one fact, from the bounds of its other columns.

    The ranges of all terms are added once. The range of all but one is then a subtraction, since
    infinite sides are counted instead of added. *)

From Oddcheck Require Export State.

(** * Sums of sides that may be infinite *)

Record side_sum := Sides { finite : Q; infinite : Z }.

Definition count_in (t : side_sum) (side : option Q) : side_sum :=
  match side with
  | Some v => if is_zero v then t else Sides (add (finite t) v) (infinite t)
  | None => Sides (finite t) (Z.succ (infinite t))
  end.

Definition without (t : side_sum) (side : option Q) : option Q :=
  match side with
  | Some v => if (infinite t =? 0)%Z then Some (add (finite t) (- v)) else None
  | None => if (infinite t =? 1)%Z then Some (finite t) else None
  end.

Section OneSide.
Variable side : Z * Q -> option Q.

Definition add_sides (a : form) : side_sum :=
  fold_left (fun t entry => count_in t (side entry)) a (Sides 0 0).

Let finite_part entry := match side entry with Some v => v | None => 0 end.
Let is_infinite entry := if side entry then false else true.

Lemma add_sides_spec a :
  finite (add_sides a) == sum finite_part a /\
  infinite (add_sides a) = Z.of_nat (length (filter is_infinite a)).
Proof.
  unfold add_sides. induction a as [|entry a [Finite Infinite]] using rev_ind; [now split|].
  rewrite fold_left_app, sum_app, filter_app, app_length, Nat2Z.inj_add, <- Finite, <- Infinite.
  cbn [fold_left sum filter]. unfold finite_part, is_infinite, count_in.
  destruct (side entry) as [v|]; [destruct (is_zero_spec v)|]; cbn [finite infinite length];
    rewrite ?add_eq; split; (lia || lra).
Qed.

(** [sign] is 1 for low sides, and -1 for high ones. *)
Lemma without_sound sign z before entry after v :
  (forall j c b, side (j, c) = Some b -> sign * b <= sign * (c * z j)) ->
  without (add_sides (before ++ entry :: after)) (side entry) = Some v ->
  sign * v <= sign * value (before ++ after) z.
Proof.
  intros Bounded H. destruct (add_sides_spec (before ++ entry :: after)) as [Finite Infinite].
  assert (filter is_infinite (before ++ after) = [] /\ v == sum finite_part (before ++ after))
    as [AllFinite ->].
  { rewrite <- length_zero_iff_nil. rewrite filter_app, app_length in *. rewrite sum_app in *.
    cbn [filter sum] in *. unfold is_infinite at 2 in Infinite. unfold finite_part at 2 in Finite.
    unfold without in H. destruct (side entry); cbn [length] in Infinite;
      (destruct (Z.eqb _ _) eqn:Count; [apply Z.eqb_eq in Count|discriminate]);
      injection H as <-; rewrite ?add_eq; split; (lia || lra). }
  clear - Bounded AllFinite. induction (before ++ after) as [|[j c] a IH]; cbn [sum value]; [lra|].
  cbn [filter] in AllFinite. unfold is_infinite at 1 in AllFinite. unfold finite_part at 1.
  specialize (Bounded j c). destruct (side (j, c)) as [b|]; [|discriminate].
  specialize (IH AllFinite). specialize (Bounded b eq_refl). lra.
Qed.

End OneSide.

(** * The bounds that a fact implies *)

Section Implied.
Variables (s : scope) (k : knowledge) (f : fact).

Definition term_range (entry : Z * Q) : range :=
  let '(j, c) := entry in if is_zero c then only_zero else scale c (get (bounds k) j).

Lemma term_range_sound z j c : Satisfies k z -> inside false (term_range (j, c)) (c * z j).
Proof.
  intros [_ Bounds]. unfold term_range. destruct (is_zero_spec c) as [Zero|Nonzero].
  - rewrite Zero, Qmult_0_l. apply inside_only_zero.
  - apply scale_sound; [exact Nonzero|apply Bounds].
Qed.

Definition lows : side_sum := add_sides (fun entry => low (term_range entry)) (terms f).
Definition highs : side_sum := add_sides (fun entry => high (term_range entry)) (terms f).

Definition others (least most : side_sum) (entry : Z * Q) : range :=
  let own := term_range entry in Range (without least (low own)) (without most (high own)).

Lemma others_sound z j c : Satisfies k z -> In (j, c) (terms f) ->
  inside false (others lows highs (j, c)) (value (terms f) z - c * z j).
Proof.
  intros Sat (before & after & Terms)%in_split. unfold lows, highs, others. rewrite Terms.
  setoid_replace (value (before ++ (j, c) :: after) z - c * z j) with (value (before ++ after) z)
    by (rewrite !value_app; cbn [value]; lra).
  split; cbn [low high below]; (destruct (without _ _) as [v|] eqn:H; [|exact I]).
  - apply (without_sound (fun entry => low (term_range entry)) 1 z) in H; [lra|].
    intros i d b Side. destruct (term_range_sound z i d Sat) as [Low _].
    rewrite Side in Low. cbn [below] in Low. lra.
  - apply (without_sound (fun entry => high (term_range entry)) (-1) z) in H; [lra|].
    intros i d b Side. destruct (term_range_sound z i d Sat) as [_ High].
    rewrite Side in High. cbn [below] in High. lra.
Qed.

Definition implied (least most : side_sum) (j : Z) (c : Q) : range :=
  as_bounds s j (strict f) (scale (/ c) (add_range (sides f) (-1) (others least most (j, c)))).

Lemma implied_sound z j c : Typed s z -> Satisfies k z -> True_at z f ->
  In (j, c) (terms f) -> ~ c == 0 -> inside false (implied lows highs j c) (z j).
Proof.
  intros Types Sat Fact Term Nonzero. apply as_bounds_sound; [exact Types|].
  setoid_replace (z j) with (/ c * (value (terms f) z + -1 * (value (terms f) z - c * z j)))
    by now field.
  apply scale_sound.
  - pose proof (Qmult_inv_r c Nonzero). nra.
  - rewrite <- (orb_false_r (strict f)). apply add_range_sound; [lra|exact Fact|].
    now apply others_sound.
Qed.

End Implied.

(** * The rule *)

Definition coefficients (b : blank Q) (a : form) : sparse Q :=
  fold_left (fun m '(j, c) => put m j c) a (empty b).

Lemma coefficients_In b a j c : stored (coefficients b a) j = Some c -> In (j, c) a.
Proof.
  unfold coefficients. induction a as [|[i d] a IH] using rev_ind; [cbn; now rewrite stored_empty|].
  rewrite fold_left_app, in_app_iff. cbn [fold_left In]. rewrite stored_put.
  destruct (Z.eqb_spec j i) as [->|_]; [intros [= ->]|]; auto.
Qed.

(** Every number in [strong] is in [weak]. *)
Definition covers (weak strong : range) : bool :=
  match low weak, low strong with
  | Some a, Some b => Qle_bool a b | Some _, None => false | None, _ => true
  end &&
  match high weak, high strong with
  | Some a, Some b => Qle_bool b a | Some _, None => false | None, _ => true
  end.

Lemma covers_sound weak strong v :
  covers weak strong = true -> inside false strong v -> inside false weak v.
Proof.
  intros [Lower Upper]%andb_true_iff [Low High]. split.
  - destruct (low weak), (low strong); try easy. apply Qle_bool_iff in Lower. cbn in *. lra.
  - destruct (high weak), (high strong); try easy. apply Qle_bool_iff in Upper. cbn in *. lra.
Qed.

Definition read_bounds (s : scope) (o : object) : result (list (Z * range)) :=
  let side key := match lookup o key with Some j => entries (width s) key j | None => Ok [] end in
  let? lower := side "lower"%string in
  let? upper := side "upper"%string in
  Ok (rev_append (convert (fun '(j, v) => (j, Range (Some v) None)) lower)
                 (convert (fun '(j, v) => (j, Range None (Some v))) upper)).

(** All bounds are tested before any is written, so that only the newest table is read. *)
Definition tighten_rule (s : scope) (k : knowledge) (step : json) : result knowledge :=
  let? o := step_keys ["fact"]%string ["lower"; "upper"]%string step in
  let? f := named_fact k o in
  let? asked := read_bounds s o in
  let least := lows k f in
  let most := highs k f in
  let by_column := coefficients (for_sum (space s)) (terms f) in
  let follows '(j, r) := match stored by_column j with
                         | Some c => negb (is_zero c) && covers r (implied s k f least most j c)
                         | None => false
                         end in
  match List.find (fun entry => negb (follows entry)) asked with
  | Some (j, _) => reject ("the bound on column " ++ spell j ++ " does not follow")
  | None => Ok (fold_left (fun k '(j, r) => narrow s k j r) asked k)
  end.

Theorem tighten_sound s k z step k' :
  Typed s z -> Satisfies k z -> tighten_rule s k step = Ok k' -> Satisfies k' z.
Proof.
  unfold tighten_rule. intros Types Sat H. next H as o Keys. next H as f Named.
  next H as asked Read.
  destruct (List.find _ asked) as [[]|] eqn:Tested; [discriminate|]. injection H as <-.
  assert (Follow : forall j r, In (j, r) asked -> inside false r (z j)).
  { intros j r Asked. apply (find_none _ _ Tested), negb_false_iff in Asked.
    destruct (stored _ j) as [c|] eqn:Term; [apply coefficients_In in Term|discriminate].
    destruct (is_zero_spec c) as [|Nonzero]; [discriminate|].
    apply (covers_sound _ _ _ Asked), implied_sound; eauto using named_fact_sound. }
  clear - Types Sat Follow. revert k Sat.
  induction asked as [|[j r] asked IH]; intros k Sat; [exact Sat|].
  apply IH; [|apply narrow_sound]; auto with datatypes.
Qed.
