(** Slacks: the distance of an integral form from a whole side. *)

From Oddcheck Require Export State.

Record slack := Slack {
  measured : form;
  from_high : bool;
  side : Z;
  left_out : bool  (* of the sum: it is an equation's, and so it is zero *)
}.

Definition slack_value (z : point) (l : slack) : Q :=
  if from_high l then inject_Z (side l) - value (measured l) z
  else value (measured l) z - inject_Z (side l).

Definition Exact (s : scope) (z : point) (l : slack) : Prop :=
  integral s (measured l) = true /\ (left_out l = true -> slack_value z l == 0).

Lemma slack_whole s z l : Typed s z -> Exact s z l -> whole (slack_value z l).
Proof.
  intros Types [Integral _]. unfold slack_value, Qminus.
  destruct (from_high l); eauto using whole_plus, whole_opposite, whole_integer, integral_whole.
Qed.

Definition is_equation (f : fact) : bool :=
  match sides f with Range (Some l) (Some h) => equal l h | _ => false end.

Definition slack_of (s : scope) (f : fact) (upper may_leave_out : bool) : result slack :=
  require negb (strict f) else "a slack is from a strict fact";
  require integral s (terms f) else not_integral;
  match (if upper then high (sides f) else low (sides f)) with
  | Some b => require is_whole b else "a slack is from a fractional side";
              Ok (Slack (terms f) upper (floor b) (may_leave_out && is_equation f))
  | None => reject "a slack is from an infinite side or bound"
  end.

Lemma slack_of_sound s z f upper out l : slack_of s f upper out = Ok l -> True_at z f ->
  Exact s z l /\ 0 <= slack_value z l /\ measured l = terms f.
Proof.
  unfold slack_of. intros H [Low High]%inside_closed. unneeded H. passed H as Integral.
  destruct (if upper then _ else _) as [b|] eqn:Side; [|discriminate]. passed H as Whole.
  injection H as <-. apply is_whole_floor in Whole.
  unfold Exact, slack_value, is_equation. cbn [measured from_high side left_out].
  destruct (sides f) as [lo hi]. cbn [low high] in *. repeat split; [exact Integral| |].
  - intros [_ Equal]%andb_true_iff. destruct lo as [lo|], hi as [hi|]; try discriminate.
    destruct (equal_spec lo hi); [|discriminate]. cbn in Low, High.
    destruct upper; injection Side as ->; lra.
  - destruct upper; subst; cbn in Low, High; lra.
Qed.

(** * Weighted sums of slacks, written out *)

Record affine := Affine { linear : tally; constant_term : Q }.

Definition affine_value (z : point) (t : affine) : Q := tally_value (linear t) z + constant_term t.

Definition add_slack (w : Q) (t : affine) (l : slack) : affine :=
  if left_out l then t else
  let w := if from_high l then - w else w in
  Affine (add_form (linear t) w (measured l))
         (if (side l =? 0)%Z then constant_term t
           else add (constant_term t) (- w * inject_Z (side l))).

Lemma add_slack_value s z w t l : Exact s z l ->
  affine_value z (add_slack w t l) == affine_value z t + w * slack_value z l.
Proof.
  intros [_ Zero]. unfold add_slack. destruct (left_out l); [rewrite Zero by easy; lra|].
  unfold affine_value, slack_value. cbn [linear constant_term]. rewrite add_form_value.
  destruct (Z.eqb_spec (side l) 0) as [->|_]; rewrite ?add_eq; push_integers;
    destruct (from_high l); lra.
Qed.

Lemma add_slacks_value s z w slacks : Forall (Exact s z) slacks -> forall t,
  affine_value z (fold_left (add_slack w) slacks t) ==
  affine_value z t + w * sum (slack_value z) slacks.
Proof.
  induction 1 as [|l slacks First _ IH]; intros t; cbn [fold_left sum]; [lra|].
  rewrite IH, (add_slack_value s) by assumption. lra.
Qed.

(** * Items

    An item is a column j, or the fact F under the number [width + F]. A column's bounds are a
    fact like any other, except that they are never left out. *)

Section Items.
Variables (s : scope) (k : knowledge) (is_high : Z -> bool).

Definition item_fact (item : Z) : result fact :=
  if (item <? width s)%Z then Ok (Fact [(item, 1)] (get (bounds k) item) false)
  else known k (item - width s).

Definition item_slack (item : Z) : result slack :=
  let? f := item_fact item in slack_of s f (is_high item) (width s <=? item)%Z.

(** The distance between the two sides. The slack from the other side is this less the usual one. *)
Definition item_span (item : Z) : result Z :=
  let? f := item_fact item in
  match sides f with
  | Range (Some l) (Some h) =>
      require is_whole l && is_whole h else "a slack is from a fractional side";
      Ok (floor h - floor l)%Z
  | _ => reject "a slack is from an infinite side or bound"
  end.

Definition item_side (item : Z) : Z :=
  match item_slack item with Ok l => side l | Fail _ _ => 0%Z end.

Variable z : point.
Hypotheses (Types : Typed s z) (Sat : Satisfies k z).

Lemma item_fact_sound item f : item_fact item = Ok f ->
  True_at z f /\ ((item < width s)%Z -> terms f = [(item, 1)]).
Proof.
  unfold item_fact. destruct (Z.ltb_spec item (width s)).
  - intros [= <-]. split; [|reflexivity]. unfold True_at. cbn [terms sides strict value].
    rewrite Qplus_0_r, Qmult_1_l. apply Sat.
  - split; [eauto using known_sound|lia].
Qed.

Lemma item_slack_sound item l : item_slack item = Ok l ->
  Exact s z l /\ 0 <= slack_value z l /\ ((item < width s)%Z -> measured l = [(item, 1)]).
Proof.
  unfold item_slack. intros H. next H as f Fact. apply item_fact_sound in Fact as [Fact Terms].
  now apply (slack_of_sound s z) in H as (? & ? & ->).
Qed.

(** A column that crosses no set needs no finite bound. Its parity stands in for its slack, which
    is sound because its weight must then be zero. *)
Definition item_value (item : Z) : Q :=
  match item_slack item with
  | Ok l => slack_value z l
  | Fail _ _ => if is_odd (floor (z item)) then 1 else 0
  end.

Lemma item_value_nonnegative item : 0 <= item_value item.
Proof.
  unfold item_value. destruct (item_slack item) eqn:Slack.
  - now apply item_slack_sound in Slack.
  - destruct (is_odd _); lra.
Qed.

Lemma item_value_whole item : whole (item_value item).
Proof.
  unfold item_value. destruct (item_slack item) eqn:Slack.
  - apply item_slack_sound in Slack. now apply (slack_whole s).
  - destruct (is_odd _); [apply (whole_integer 1)|apply (whole_integer 0)].
Qed.

Lemma item_within_span item span : item_span item = Ok span -> span <> 0%Z ->
  item_value item <= inject_Z span.
Proof.
  unfold item_span, item_value, item_slack, slack_of. intros H Nonzero. next H as f Fact.
  apply item_fact_sound in Fact as [[Low High]%inside_closed _].
  destruct (sides f) as [[l|] [h|]]; try discriminate. cbn [low high below] in *.
  passed H as Whole. injection H as <-. apply andb_true_iff in Whole as [L H].
  apply is_whole_floor in L as L', H as H'.
  assert (One : inject_Z 1 <= inject_Z (floor h - floor l)).
  { rewrite <- Zle_Qle. enough (floor l <= floor h)%Z by lia. rewrite Zle_Qle. lra. }
  revert One. push_integers. intros One.
  destruct (strict f), (integral s _), (is_high item); rewrite ?L, ?H; unfold slack_value;
    cbn [negb from_high side measured]; try destruct (is_odd _); lra.
Qed.

Lemma column_parity j : is_integer s j = true ->
  even (item_value j - (inject_Z (item_side j) + z j)).
Proof.
  intros Integer. destruct (Types j Integer) as [n Value].
  apply andb_true_iff in Integer as [Below%is_below_iff _].
  unfold item_value, item_side. destruct (item_slack j) as [l|] eqn:Slack.
  - apply item_slack_sound in Slack as (_ & _ & Form). unfold slack_value.
    rewrite Form by lia. cbn [value].
    destruct (from_high l); [exists (- n)%Z|exists (- side l)%Z]; push_integers; lra.
  - rewrite floor_eq, (Qfloor_comp _ _ Value), Qfloor_Z. destruct (is_odd_spec n) as [half Half].
    exists (- half)%Z. push_integers. lra.
Qed.

End Items.
