(** Arithmetic on [Q] that keeps denominators short, whole and even numbers, and finite sums. *)

From Coq Require Export QArith Qround Lia Lqa Morphisms Permutation.
From Oddcheck Require Export Definitions Lists.
Global Open Scope Q_scope.

(** * Operations *)

Definition denominator (a : Q) : Z := Zpos (Qden a).

Lemma divide_exactly g n : (g | n)%Z -> (n = n / g * g)%Z.
Proof.
  intros [k ->]. destruct (Z.eq_dec g 0) as [->|Nonzero]; [lia|]. now rewrite Z.div_mul.
Qed.

(** The sum, over the least common multiple of the denominators. *)
Definition add (a b : Q) : Q :=
  if (denominator a =? denominator b)%Z then (Qnum a + Qnum b) # Qden a else
  let g := Z.gcd (denominator a) (denominator b) in
  let for_a := (denominator b / g)%Z in
  (Qnum a * for_a + Qnum b * (denominator a / g)) # Z.to_pos (denominator a * for_a).

Lemma add_eq a b : add a b == a + b.
Proof.
  destruct a as [n d], b as [m e]. unfold add, denominator, Qeq, Qplus. cbn [Qnum Qden].
  rewrite Pos2Z.inj_mul. destruct (Z.eqb_spec (Zpos d) (Zpos e)) as [Same|_]; cbn [Qnum Qden].
  - rewrite Same. ring.
  - pose proof (divide_exactly _ _ (Z.gcd_divide_l (Zpos d) (Zpos e))) as D.
    pose proof (divide_exactly _ _ (Z.gcd_divide_r (Zpos d) (Zpos e))) as E.
    pose proof (Z.gcd_nonneg (Zpos d) (Zpos e)). set (g := Z.gcd _ _) in *.
    set (d' := (Zpos d / g)%Z) in *. set (e' := (Zpos e / g)%Z) in *. clearbody g d' e'.
    rewrite Z2Pos.id by nia. rewrite D, E. ring.
Qed.

(** Lowest terms. *)
Definition reduce (a : Q) : Q :=
  if (denominator a =? 1)%Z then a else
  let g := Z.gcd (Qnum a) (denominator a) in (Qnum a / g) # Z.to_pos (denominator a / g).

Lemma reduce_eq a : reduce a == a.
Proof.
  destruct a as [n d]. unfold reduce, denominator. destruct (_ =? _)%Z; [reflexivity|].
  unfold Qeq. cbn [Qnum Qden].
  pose proof (divide_exactly _ _ (Z.gcd_divide_l n (Zpos d))) as N.
  pose proof (divide_exactly _ _ (Z.gcd_divide_r n (Zpos d))) as D.
  pose proof (Z.gcd_nonneg n (Zpos d)). set (g := Z.gcd _ _) in *.
  set (n' := (n / g)%Z) in *. set (d' := (Zpos d / g)%Z) in *. clearbody g n' d'.
  rewrite Z2Pos.id by nia. rewrite N, D. ring.
Qed.

Definition is_zero (a : Q) : bool := (Qnum a =? 0)%Z.
Definition is_positive (a : Q) : bool := (0 <? Qnum a)%Z.

Lemma is_zero_spec a : reflect (a == 0) (is_zero a).
Proof. apply iff_reflect. unfold is_zero, Qeq. rewrite Z.eqb_eq. cbn. lia. Qed.

Lemma is_positive_spec a : BoolSpec (0 < a) (a <= 0) (is_positive a).
Proof.
  unfold is_positive, Qlt, Qle. destruct (Z.ltb_spec 0 (Qnum a)); constructor; cbn; lia.
Qed.

Lemma at_most_spec a b : BoolSpec (a <= b) (b < a) (Qle_bool a b).
Proof. unfold Qle_bool, Qle, Qlt. apply Z.leb_spec. Qed.

Definition equal (a b : Q) : bool := (Qnum a * denominator b =? Qnum b * denominator a)%Z.

Lemma equal_spec a b : reflect (a == b) (equal a b).
Proof. apply Z.eqb_spec. Qed.

(** * Whole numbers *)

Definition floor (a : Q) : Z := if (denominator a =? 1)%Z then Qnum a else Qfloor a.

Lemma floor_eq a : floor a = Qfloor a.
Proof.
  destruct a as [n d]. unfold floor, denominator. cbn [Qnum Qden Qfloor].
  destruct (Z.eqb_spec (Zpos d) 1) as [->|_]; [now rewrite Z.div_1_r|reflexivity].
Qed.

Lemma floor_spec a : inject_Z (floor a) <= a < inject_Z (floor a) + 1.
Proof.
  rewrite floor_eq. split; [apply Qfloor_le|].
  pose proof (Qlt_floor a) as H. now rewrite inject_Z_plus in H.
Qed.

Definition is_whole (a : Q) : bool := (denominator a =? 1)%Z || equal a (inject_Z (floor a)).

Lemma is_whole_floor a : is_whole a = true -> a == inject_Z (floor a).
Proof.
  unfold is_whole, floor. destruct (Z.eqb_spec (denominator a) 1) as [One|_]; cbn [orb].
  - intros _. unfold Qeq. fold (denominator a). now rewrite One.
  - now destruct (equal_spec a (inject_Z (Qfloor a))).
Qed.

Lemma whole_integer k : whole (inject_Z k).
Proof. now exists k. Qed.

Global Instance whole_proper : Proper (Qeq ==> iff) whole.
Proof. intros a b E. unfold whole. now setoid_rewrite E. Qed.

Lemma is_whole_sound a : is_whole a = true -> whole a.
Proof. intros ->%is_whole_floor. apply whole_integer. Qed.

(** Moves [inject_Z] inward, so that [lra] can go on. *)
Ltac push_integers :=
  unfold Z.sub;
  repeat (rewrite inject_Z_plus || rewrite inject_Z_mult || rewrite inject_Z_opp);
  change (inject_Z 0) with 0; change (inject_Z 1) with 1; change (inject_Z 2) with 2.

Lemma whole_plus a b : whole a -> whole b -> whole (a + b).
Proof. intros [k ->] [l ->]. exists (k + l)%Z. now push_integers. Qed.

Lemma whole_times a b : whole a -> whole b -> whole (a * b).
Proof. intros [k ->] [l ->]. exists (k * l)%Z. now push_integers. Qed.

Lemma whole_opposite a : whole a -> whole (- a).
Proof. intros [k ->]. exists (- k)%Z. now push_integers. Qed.

(** All rounding comes down to this. *)
Lemma whole_gap a b : whole a -> whole b -> a < b -> a + 1 <= b.
Proof.
  intros [k ->] [l ->]. change 1 with (inject_Z 1).
  rewrite <- inject_Z_plus, <- Zlt_Qlt, <- Zle_Qle. lia.
Qed.

(** * Even numbers *)

Definition even (a : Q) : Prop := exists k : Z, a == 2 * inject_Z k.

Global Instance even_proper : Proper (Qeq ==> iff) even.
Proof. intros a b E. unfold even. now setoid_rewrite E. Qed.

Definition two : Z := 2.
Definition is_odd (k : Z) : bool := (k mod two =? 1)%Z.

Lemma is_odd_spec k : exists half, inject_Z k == 2 * inject_Z half + (if is_odd k then 1 else 0).
Proof.
  exists (k / 2)%Z. unfold is_odd, two. pose proof (Z.mod_pos_bound k 2).
  rewrite (Z.div_mod k 2) at 1 by lia.
  destruct (Z.eqb_spec (k mod 2) 1) as [->|?]; [|replace (k mod 2)%Z with 0%Z by lia];
    now push_integers.
Qed.

(** * Sums, for the proofs alone *)

Lemma sum_app {A} (f : A -> Q) l r : sum f (l ++ r) == sum f l + sum f r.
Proof. induction l; cbn [sum app]; lra. Qed.

Lemma sum_rev_append {A} (f : A -> Q) l : forall r, sum f (rev_append l r) == sum f l + sum f r.
Proof. induction l as [|x l IH]; intros r; cbn [rev_append]; rewrite ?IH; cbn [sum]; lra. Qed.

Lemma sum_ext {A} (f g : A -> Q) l : (forall x, In x l -> f x == g x) -> sum f l == sum g l.
Proof.
  induction l as [|x l IH]; intros Same; cbn [sum]; [reflexivity|].
  rewrite Same, IH; [reflexivity| |]; auto with datatypes.
Qed.

Lemma sum_zero {A} (l : list A) : sum (fun _ => 0) l == 0.
Proof. induction l; cbn [sum]; lra. Qed.

Lemma sum_map {A B} (f : B -> Q) (g : A -> B) l : sum f (map g l) = sum (fun x => f (g x)) l.
Proof. induction l; cbn [sum map]; congruence. Qed.

Lemma sum_plus {A} (f g : A -> Q) l : sum (fun x => f x + g x) l == sum f l + sum g l.
Proof. induction l; cbn [sum]; lra. Qed.

Lemma sum_times {A} c (f : A -> Q) l : sum (fun x => c * f x) l == c * sum f l.
Proof. induction l as [|x l IH]; cbn [sum]; rewrite ?IH; lra. Qed.

Lemma sum_swap {A B} (f : A -> B -> Q) l r :
  sum (fun x => sum (f x) r) l == sum (fun y => sum (fun x => f x y) l) r.
Proof. induction l as [|x l IH]; cbn [sum]; [now rewrite sum_zero|now rewrite sum_plus, IH]. Qed.

Lemma sum_filter {A} (f : A -> Q) (test : A -> bool) l :
  sum f (filter test l) == sum (fun x => if test x then f x else 0) l.
Proof. induction l as [|x l IH]; cbn [sum filter]; [|destruct (test x); cbn [sum]]; lra. Qed.

Lemma sum_permutation {A} (f : A -> Q) l r : Permutation l r -> sum f l == sum f r.
Proof. induction 1; cbn [sum]; lra. Qed.

Lemma sum_nonnegative {A} (f : A -> Q) l : (forall x, In x l -> 0 <= f x) -> 0 <= sum f l.
Proof. rewrite <- Forall_forall. induction 1; cbn [sum]; lra. Qed.

Lemma sum_whole {A} (f : A -> Q) l : (forall x, In x l -> whole (f x)) -> whole (sum f l).
Proof. rewrite <- Forall_forall. induction 1; [apply (whole_integer 0)|now apply whole_plus]. Qed.

Lemma sum_part {A} (f : A -> Q) part : (forall x, 0 <= f x) ->
  forall l, NoDup part -> incl part l -> sum f part <= sum f l.
Proof.
  intros Nonnegative. induction part as [|x part IH]; intros l Distinct Included.
  - clear Included. induction l as [|y l IH]; cbn [sum] in *; [|specialize (Nonnegative y)]; lra.
  - destruct (in_split x l) as (before & after & ->); [auto with datatypes|].
    apply NoDup_cons_iff in Distinct as [New Distinct].
    assert (Rest : sum f part <= sum f (before ++ after)).
    { apply IH; [assumption|]. intros y Y. apply in_or_app.
      destruct (in_app_or _ _ y (Included y (or_intror Y))) as [?|[<-|?]]; tauto. }
    rewrite sum_app in *. cbn [sum]. lra.
Qed.

Global Opaque add reduce floor.
