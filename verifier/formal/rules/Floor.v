(** [floor]: a new integer column q, with [0 <= f·z - 2q <= 1].

    This fact is not true of every point, but any point can be made to satisfy it by a change in
    the new column alone. *)

From Oddcheck Require Export State.

Definition widen (s : scope) : scope := Scope (width s + 1) (is_continuous s) (space s).

Definition floor_rule (s : scope) (step : json) : result fact :=
  let? o := step_keys ["terms"]%string [] step in
  let? a := read_form (width s) (field o "terms") in
  require integral s a else not_integral;
  Ok (Fact ((width s, -2) :: a) (Range (Some 0) (Some 1)) false).

Lemma integral_fits s a : integral s a = true -> fits (width s) a = true.
Proof.
  induction a as [|[j c] a IH]; [reflexivity|]. intros (Column & _ & Rest)%integral_cons.
  apply andb_true_iff in Column as [Below _]. apply andb_true_iff. auto.
Qed.

(** [q] is the value for the new column. It serves every point that agrees with [z] so far. *)
Theorem floor_sound s z step f : floor_rule s step = Ok f ->
  exists q, forall z', Agree (width s) z z' -> z' (width s) = q -> Typed s z' ->
    Typed (widen s) z' /\ True_at z' f.
Proof.
  unfold floor_rule. intros H. unneeded H. next H as a Form. passed H as Integral.
  injection H as <-.
  set (half := value a z * (1 # 2)). exists (inject_Z (floor half)). intros z' Same New Types.
  split.
  - intros j Integer. destruct (Z.eq_dec j (width s)) as [->|Old].
    + rewrite New. apply whole_integer.
    + apply Types. unfold is_integer in *. rewrite andb_true_iff, is_below_iff in *.
      cbn [widen width is_continuous] in Integer. intuition lia.
  - pose proof (integral_whole s z' a Types Integral) as Whole.
    unfold True_at, inside. cbn [terms sides strict low high below value]. rewrite New.
    rewrite (agree_value (width s) a z z') in * by auto using integral_fits.
    pose proof (floor_spec half) as Floor. set (q := floor half) in *. unfold half in Floor.
    assert (value a z + 1 <= inject_Z (2 * (q + 1))) as Gap.
    { apply whole_gap; [exact Whole|apply whole_integer|]. push_integers. lra. }
    revert Gap. push_integers. lra.
Qed.
