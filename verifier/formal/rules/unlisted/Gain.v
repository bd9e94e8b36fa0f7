(** The cutoff, with the costs of the unlisted pairs in it, and perhaps rounded. *)

From Oddcheck Require Export Choices State.

(** [cost_weight] times the costs of a solution is at least [least_gain], or more if [is_strict]. *)
Record gain := Gain { cost_weight : Q; least_gain : Q; is_strict : bool }.

Definition has_whole_costs (g : Q) (part : block * list (Z * Z * Q)) : bool :=
  is_whole (unit_cost (fst part) / g) && has_whole_distances (fst part).

(** [step] is g if the cutoff is rounded. *)
Definition gain_of (s : scope) (M : model) (l : listing) (bound : option Q) (mu : Q)
    (step : option Q) : result gain :=
  if is_zero mu then
    require (if step then false else true) else "round needs a positive cutoff";
    Ok (Gain 0 0 false)
  else
  require is_positive mu else "the cutoff must not be negative";
  match bound with
  | None => reject "the claim has no bound to cut off at"
  | Some b =>
      let sign := if maximize M then 1 else -1 in
      let side := sign * (b - offset M) in
      match step with
      | None => Ok (Gain (mu * sign) (mu * side) true)
      | Some g =>
          require is_positive g else "the step must be positive";
          let per_step := / g in
          require integral s (nonzero (convert (fun '(j, c) => (j, per_step * c)) (cost M)))
            else not_integral;
          require forallb (has_whole_costs g) l
            else "the cost of an unlisted pair may be fractional";
          Ok (Gain (reduce (mu * sign * per_step))
                   (mu * (inject_Z (floor (side * per_step)) + 1)) false)
      end
  end.

Lemma whole_costs_sound g l rest :
  forallb (has_whole_costs g) l = true -> Forall (Unlisted l) rest ->
  whole (/ g * sum column_cost rest).
Proof.
  rewrite forallb_forall, Forall_forall, <- sum_times. intros Whole Rest. apply sum_whole.
  intros c (b & pairs & u & v & d & [Cost Distances]%Whole%andb_true_iff & Allowed & _ & ->)%Rest.
  cbn [column_at column_cost fst] in *. rewrite Qmult_assoc, (Qmult_comm (/ g)).
  apply whole_times; [now apply is_whole_sound|eapply whole_distances_sound; eassumption].
Qed.

Theorem gain_sound s M l bound mu step result z rest : gain_of s M l bound mu step = Ok result ->
  Typed s z -> Forall (Unlisted l) rest ->
  (forall b, bound = Some b -> beats M (objective M z rest) b) ->
  below (is_strict result) (least_gain result)
      (cost_weight result * (value (cost M) z + sum column_cost rest)).
Proof.
  unfold gain_of. intros H Types Rest Better.
  destruct (is_zero mu); [unneeded H; injection H as <-; cbn; lra|].
  destruct (is_positive_spec mu) as [Mu|]; [|discriminate]. destruct bound as [b|]; [|discriminate].
  specialize (Better b eq_refl). set (sign := if maximize M then 1 else -1) in H.
  set (costs := value (cost M) z + sum column_cost rest).
  assert (Gained : sign * (b - offset M) < sign * costs).
  { unfold beats, objective in Better. unfold sign, costs. destruct (maximize M); lra. }
  destruct step as [g|]; [|injection H as <-; cbn [is_strict least_gain cost_weight below]; nra].
  destruct (is_positive_spec g) as [Step%Qinv_lt_0_compat|]; [|discriminate].
  passed H as Integral. passed H as Blocks. injection H as <-.
  cbn [is_strict least_gain cost_weight below].
  assert (Whole : whole (sign * (/ g * costs))).
  { apply whole_times;
      [unfold sign; destruct (maximize M); [apply (whole_integer 1)|apply (whole_integer (-1))]|].
    unfold costs. rewrite Qmult_plus_distr_r.
    apply whole_plus; [|eapply whole_costs_sound; eassumption].
    apply (integral_whole s z _ Types) in Integral. rewrite nonzero_value, convert_map in Integral.
    revert Integral. apply whole_proper. clear.
    induction (cost M) as [|[j c] a IH]; cbn [map value]; lra. }
  set (side := sign * (b - offset M)) in *. pose proof (floor_spec (side * / g)).
  assert (Rounded : inject_Z (floor (side * / g)) + 1 <= sign * (/ g * costs)).
  { apply whole_gap; [apply whole_integer|exact Whole|]. nra. }
  rewrite reduce_eq. apply (Qmult_le_l _ _ _ Mu) in Rounded. lra.
Qed.
