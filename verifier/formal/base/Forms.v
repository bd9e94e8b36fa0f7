(** Forms: their values, and adding many of them. *)

From Oddcheck Require Export Sparse.

Lemma value_app a b z : value (a ++ b) z == value a z + value b z.
Proof. induction a as [|[j c] a IH]; cbn [value app]; lra. Qed.

Lemma value_sum a z : value a z = sum (fun entry => snd entry * z (fst entry)) a.
Proof. induction a as [|[j c] a IH]; cbn [value sum fst snd]; congruence. Qed.

Lemma sum_group {A} (f : A -> Q) capacity pairs key :
  sum f (get (group capacity pairs) key) ==
  sum (fun p => if (fst p =? key)%Z then f (snd p) else 0) pairs.
Proof.
  rewrite get_group, <- (sum_permutation _ _ _ (Permutation_rev _)), sum_map. apply sum_filter.
Qed.

Definition evaluate (a : form) (z : point) : Q :=
  fold_left (fun v '(j, c) => add v (c * z j)) a 0.

Lemma evaluate_eq a z : evaluate a z == value a z.
Proof.
  unfold evaluate. induction a as [|[j c] a IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, value_app. cbn [fold_left value]. rewrite add_eq, IH. lra.
Qed.

(** The form without its zeros, in reverse order. *)
Definition nonzero (a : form) : form :=
  fold_left (fun kept entry => if is_zero (snd entry) then kept else entry :: kept) a [].

Lemma nonzero_value a z : value (nonzero a) z == value a z.
Proof.
  unfold nonzero. induction a as [|[j c] a IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, value_app. cbn [fold_left snd].
  destruct (is_zero_spec c) as [Zero|_]; cbn [value]; rewrite IH, ?Zero; lra.
Qed.

(** Minus the form, likewise. *)
Definition negate (a : form) : form :=
  fold_left (fun kept '(j, c) => if is_zero c then kept else (j, - c) :: kept) a [].

Lemma negate_value a z : value (negate a) z == - value a z.
Proof.
  unfold negate. induction a as [|[j c] a IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, value_app. cbn [fold_left].
  destruct (is_zero_spec c) as [Zero|_]; cbn [value]; rewrite IH, ?Zero; lra.
Qed.

(** * Forms in the first columns *)

Definition is_below (width j : Z) : bool := (0 <=? j)%Z && (j <? width)%Z.

Lemma is_below_iff width j : is_below width j = true <-> (0 <= j < width)%Z.
Proof. unfold is_below. now rewrite andb_true_iff, Z.leb_le, Z.ltb_lt. Qed.

Definition fits (width : Z) (a : form) : bool :=
  forallb (fun entry => is_below width (fst entry)) a.

Definition Agree (width : Z) (z z' : point) : Prop := forall j, (0 <= j < width)%Z -> z' j = z j.

Lemma agree_value width a z z' : fits width a = true -> Agree width z z' -> value a z' = value a z.
Proof.
  intros Fits Same. induction a as [|[j c] a IH]; [reflexivity|].
  apply andb_true_iff in Fits as [Below%is_below_iff Fits]. cbn [value]. now rewrite Same, IH.
Qed.

(** * A sum of forms, as a map from columns to coefficients *)

Definition tally := sparse Q.

Definition tally_value (t : tally) (z : point) : Q := total (fun j c => c * z j) t.

Lemma tally_empty b z : tally_value (empty b) z == 0.
Proof. apply total_empty. Qed.

Definition add_term (t : tally) (j : Z) (c : Q) : tally :=
  put t j match stored t j with Some old => add old c | None => c end.

Lemma add_term_value t j c z : tally_value (add_term t j c) z == tally_value t z + c * z j.
Proof.
  unfold tally_value, add_term. rewrite total_put. unfold share.
  destruct (stored t j); rewrite ?add_eq; lra.
Qed.

Fixpoint add_form (t : tally) (m : Q) (a : form) : tally :=
  match a with [] => t | (j, c) :: rest => add_form (add_term t j (m * c)) m rest end.

Lemma add_form_value m a z : forall t,
  tally_value (add_form t m a) z == tally_value t z + m * value a z.
Proof.
  induction a as [|[j c] a IH]; intros t; cbn [add_form value]; rewrite ?IH, ?add_term_value; lra.
Qed.

(** The nonzero coefficients, in lowest terms. *)
Definition to_form (t : tally) : form :=
  fold_left
    (fun a j => match stored t j with
                | Some c => if is_zero c then a else (j, reduce c) :: a
                | None => a
                end)
    (keys t) [].

Lemma to_form_value t z : value (to_form t) z == tally_value t z.
Proof.
  unfold to_form, tally_value, total. induction (keys t) as [|j l IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, sum_app, <- IH. cbn [fold_left sum]. unfold share.
  destruct (stored t j) as [c|]; [|lra].
  destruct (is_zero_spec c) as [->|_]; cbn [value]; rewrite ?reduce_eq; lra.
Qed.
