(** The rule for unlisted pairs: no solution that beats the bound chooses one.

    The rows, the sets and the cutoff are added in the model with stand-ins (unlisted/StandIns.v).
    With the listed columns at their best bounds, the sum says that the reduced costs of the chosen
    unlisted pairs add up to at most G. The screen has shown that each alone is more than that, and
    that none is negative. *)

From Oddcheck Require Export Gain Homes.
Local Open Scope string_scope.
Local Open Scope Q_scope.

(** * Reading *)

Record duals := Duals {
  row_multipliers : list Q;
  cutoff_multiplier : Q;
  cost_step : option Q;  (* g, if the cutoff is rounded *)
  forest : list odd_set;
  high_items : list Z;
  excepted_columns : list (Z * Z)
}.

Definition whole_multiplier (what : string) (j : json) : result Q :=
  let? v := number what j in require is_whole v else what ++ " must be whole"; Ok v.

Definition read_step (o : object) : result (option Q) :=
  match field o "round" with
  | JBool true => let? g := number "step" (field_or (JInteger 1) o "step") in Ok (Some g)
  | JBool false => require negb (has o "step") else "a step needs round"; Ok None
  | _ => reject "round must be true or false"
  end.

Definition no_sets : json :=
  JObject [("parents", JArray []); ("multipliers", JArray []); ("members", JArray [])].

Definition read_duals (s : scope) (k : knowledge) (n row_count : Z) (j : json) : result duals :=
  let? o := record "unlisted" ["multipliers"; "cutoff"; "round"] ["step"; "sets"] j in
  let? y := exactly row_count whole_multiplier "multipliers" (field o "multipliers") in
  let? mu := whole_multiplier "cutoff" (field o "cutoff") in
  let? step := read_step o in
  let? o := record "sets" ["parents"; "multipliers"; "members"]
                   ["high_members"; "high_columns"; "column_exceptions"]
                   (field_or no_sets o "sets") in
  let? sets := read_forest s k o in
  require forallb (fun u => is_whole (set_multiplier u)) sets
    else "the multipliers of the sets must be whole";
  let? high_members := list_of (member_item s k) "high_members" (list_field o "high_members") in
  let? high_columns := list_of (index n) "high_columns" (list_field o "high_columns") in
  let? excepted := list_of (read_exception (size sets) (index n)) "column_exceptions"
                           (list_field o "column_exceptions") in
  Ok (Duals y mu step sets (rev_append high_members high_columns) excepted).

(** * Reduced costs *)

Section Prices.
Variables (weight_of_cost : Q) (row_price : Z -> Q).

(** Without the term for the sets. *)
Definition reduced_cost (c : column) : Q :=
  - (weight_of_cost * column_cost c + value (column_entries c) row_price).

Definition slope (b : block) : Q :=
  reduce (- (weight_of_cost * unit_cost b +
             sum (fun s => row_price (side_index s) * inject_Z (per_distance s)) (side_rows b))).

Definition vertex_price (b : block) (u : Z) : Q :=
  row_price (row_of b u) +
  sum (fun s => row_price (side_index s) * inject_Z (per_vertex s u)) (side_rows b).

Lemma reduced_cost_at b u v d :
  reduced_cost (column_at b u v d) == slope b * d - vertex_price b u - vertex_price b v.
Proof.
  unfold reduced_cost, slope, vertex_price. rewrite reduce_eq.
  cbn [column_at column_cost column_entries value].
  induction (side_rows b) as [|s l IH]; cbn [map value sum]; push_integers; lra.
Qed.

End Prices.

(** Not negative, and more than the sum of all reduced costs can be. *)
Definition exceeds (G : Q) (strict : bool) (r : Q) : bool :=
  Qle_bool 0 r && if strict then Qle_bool G r else negb (Qle_bool r G).

Lemma exceeds_iff G strict r : exceeds G strict r = true <-> 0 <= r /\ ~ below strict r G.
Proof.
  unfold exceeds. rewrite andb_true_iff, Qle_bool_iff.
  destruct strict; [destruct (at_most_spec G r)|destruct (at_most_spec r G)]; cbn;
    intuition (easy || lra).
Qed.

Lemma exceeds_monotone G strict r r' :
  exceeds G strict r = true -> r <= r' -> exceeds G strict r' = true.
Proof. rewrite !exceeds_iff. destruct strict; cbn; lra. Qed.

(** * The rule *)

Definition add_rows (s : scope) (k : knowledge) (y : list Q) : result partial_sum :=
  fold_ok (add_fact k) (select (fun row => negb (is_zero (snd row))) (numbered 0 y))
          (Sum (empty (for_sum (space s))) only_zero false).

Lemma add_rows_sound s k z y t : Satisfies k z -> add_rows s k y = Ok t -> Sum_true z t.
Proof.
  intros Sat H. apply (fold_ok_invariant _ (fun _ => Sum_true z)) in H; [exact H| |].
  - intros ? ? ? ?. now apply add_fact_sound.
  - unfold Sum_true. cbn [sum_terms]. rewrite tally_empty. apply inside_only_zero.
Qed.

(** [M] is the listed model. The answer says whether the sum alone has left nothing to prove. *)
Definition unlisted_rule (M : model) (l : listing) (bound : option Q) (j : json) : result bool :=
  require uses_own_columns M else "the model has an index out of range";
  let n := size (columns M) in
  let row_count := size (rows M) in
  let wide := with_stand_ins M l in
  let s := first_scope wide 0 in
  let k := first_knowledge wide s 0 in
  let? y := read_duals s k n row_count j in
  let high := mark (high_items y) (for_high (space s)) in
  let excepted := group (size (forest y)) (excepted_columns y) in
  let exceptions u := select (fun item => (item <? n)%Z) (sort (get excepted u)) in
  let? (cuts, last) :=
    sum_of_cuts s k (get high) (fun _ => false) exceptions (fun _ => []) (forest y) in
  let? g := gain_of s M l bound (cutoff_multiplier y) (cost_step y) in
  let? t := add_rows s k (row_multipliers y) in
  let f := to_form (add_form (add_form (sum_terms t) 1 (terms cuts)) (cost_weight g) (cost M)) in
  match low (sum_sides t), low (sides cuts), low (cancel k (own_terms n f) only_zero) with
  | Some of_rows, Some of_cuts, Some minus_top =>
      let is_enough :=
        exceeds (reduce (- (minus_top + of_rows + of_cuts + least_gain g))) (is_strict g) in
      let prices := stand_in_terms n row_count f in
      let is_side := mark (all_side_rows l) (constant row_count false) in
      let? _ := fold_ok (fun _ '(b, pairs) =>
        screen b (slope (cost_weight g) (price_in prices) b) (vertex_price (price_in prices) b)
               (fun u => home s k (get high) n (get is_side) last (row_of b u))
               (shared_weight (paths last)) is_enough (convert fst pairs)) l tt in
      Ok (is_enough 0)
  | _, _, None => reject "the sum has no greatest value within the bounds"
  | _, _, _ => reject "the sum has no finite low side"
  end.

Lemma dear_proper shared G strict r r' one other :
  r == r' -> Dear shared (exceeds G strict) r one other ->
  Dear shared (exceeds G strict) r' one other.
Proof.
  intros Same [Enough|(first & last & Range & Enough)];
    [left|right; exists first, last; split; [exact Range|]];
    apply (exceeds_monotone _ _ _ _ Enough); lra.
Qed.

Theorem unlisted_sound M l bound j settled z rest : unlisted_rule M l bound j = Ok settled ->
  feasible M z rest -> Forall (Unlisted l) rest -> Beats M bound (objective M z rest) ->
  rest = [] /\ settled = false.
Proof.
  unfold unlisted_rule. intros H Feasible Rest Better. passed H as Own.
  pose proof (loaded_feasible M l z rest Own Feasible Rest) as Loaded.
  pose proof (feasible_typed _ 0 _ Loaded) as Types.
  pose proof (feasible_satisfies _ _ 0 _ Loaded Types) as Sat.
  destruct (agree_feasible M z _ rest Own (loaded_agrees M z rest) Feasible) as [_ Objective].
  rewrite <- Objective in Better. clear Loaded Objective.
  set (s := first_scope _ _) in *. set (k := first_knowledge _ _ _) in *.
  next H as y Read. next H as [cuts last] Walked. next H as g Gained. next H as t Added.
  set (f := to_form _) in H. set (prices := stand_in_terms _ _ f) in H.
  set (high := mark (high_items y) _) in *. set (is_side := mark (all_side_rows l) _) in H.
  destruct (low (sum_sides t)) as [of_rows|] eqn:Rows, (low (sides cuts)) as [of_cuts|] eqn:Cuts,
           (low (cancel _ _ _)) as [minus_top|] eqn:Top; try discriminate.
  set (G := reduce _) in H. next H as done Screens. injection H as <-.
  (* Each chosen pair was screened. Together they give the links. *)
  destruct (gather_links s k (get high) (size (columns M)) (get is_side) last
              (reduced_cost (cost_weight g) (price_in prices))
              (exceeds G (is_strict g)) (exceeds_monotone _ _))
    with (rest := rest) as (links & Placed & Paid & Nonnegative & Exceeds).
  { now intros r [? _]%exceeds_iff. }
  { revert Rest. apply Forall_impl.
    intros c (b & pairs & u & v & d & Block & Allowed & Absent & ->).
    exists (row_of b u), (row_of b v). split.
    - intros i Plain. apply (plain_coefficient _ _ _ _ _ _ _ Block).
      unfold is_side in Plain. rewrite <- not_true_iff_false, get_mark in Plain. tauto.
    - apply (fold_ok_each _ _ _ _ Screens) in Block as (? & ? & Screen).
      rewrite convert_map in Screen.
      eapply dear_proper; [symmetry; apply reduced_cost_at|].
      exact (screen_sound _ _ _ _ _ _ (exceeds_monotone _ _) _ _ _ _ _ Screen Allowed Absent). }
  (* The three summands, and the bounds of the listed columns. *)
  eapply sets_exceed in Walked as (? & Cuts' & Sets); try eassumption.
  2: { intros u item. rewrite select_filter, filter_In, Z.ltb_lt. tauto. }
  rewrite Cuts in Cuts'. injection Cuts' as <-.
  pose proof (gain_sound _ _ _ _ _ _ _ _ _ Gained Types Rest Better) as Gain.
  apply (add_rows_sound _ _ _ _ _ Sat), inside_closed in Added as [Added _]. rewrite Rows in Added.
  pose proof (value_by_prices M z rest (size (rows M)) f) as Priced. cbn zeta in Priced.
  fold prices in Priced.
  set (z' := loaded M z rest) in *. set (own := own_terms _ f) in *.
  destruct (cancel_sound k z' false own Sat only_zero (- value own z')) as [Bounded _];
    [split; cbn; lra|].
  rewrite Top in Bounded. unfold f at 1 in Priced. rewrite to_form_value, !add_form_value in Priced.
  assert (Reduced : sum (reduced_cost (cost_weight g) (price_in prices)) rest ==
    - (cost_weight g * sum column_cost rest +
       sum (fun c => value (column_entries c) (price_in prices)) rest)).
  { clearbody prices. clear. unfold reduced_cost. induction rest; cbn [sum]; lra. }
  assert (Within : exceeds G (is_strict g)
                     (sum (reduced_cost (cost_weight g) (price_in prices)) rest +
                      credit links (paths last)) <> true).
  { intros [_ More]%exceeds_iff. apply More. unfold G.
    destruct (is_strict g); cbn [below] in Gain, Added, Bounded |- *; rewrite reduce_eq; lra. }
  split.
  - destruct rest; [reflexivity|]. now elim Within; apply Exceeds.
  - apply not_true_iff_false. intros Settled. now apply Within, (exceeds_monotone _ _ _ _ Settled).
Qed.
