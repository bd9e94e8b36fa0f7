(** The sets that are open at one moment of a walk through a forest in preorder: a set and its
    ancestors. Each may carry a [payload].

    [common] finds the weight of a lowest common ancestor. Each set also points to a farther
    ancestor, spaced as in Myers's random-access stack, so that this takes logarithmic time. *)

From Oddcheck Require Export Rationals.

Section Path.
Context {A : Type}.

Record frame := Frame { id : Z; multiplier : Q; payload : A }.

Inductive path :=
  | Outside
  | Inside (top : frame) (multipliers : Q) (depth : Z) (parent jump : path).

Definition top_id (p : path) : Z := match p with Inside f _ _ _ _ => id f | Outside => -1 end.
Definition path_weight (p : path) : Q := match p with Inside _ w _ _ _ => w | Outside => 0 end.
Definition depth_of (p : path) : Z := match p with Inside _ _ d _ _ => d | Outside => 0 end.
Definition jump_of (p : path) : path := match p with Inside _ _ _ _ j => j | Outside => Outside end.

Definition push (f : frame) (p : path) : path :=
  let far := jump_of p in
  let doubles := (depth_of p - depth_of far =? depth_of far - depth_of (jump_of far))%Z in
  Inside f (add (multiplier f) (path_weight p)) (Z.succ (depth_of p)) p
         (if doubles then jump_of far else p).

(** The sum of the multipliers of the open sets that also hold the earlier set [a]. *)
Fixpoint common (a : Z) (p : path) : Q :=
  match p with
  | Outside => 0
  | Inside f w _ parent jump =>
      if (id f <=? a)%Z then w else if (a <? top_id jump)%Z then common a jump else common a parent
  end.

(** * The invariant *)

Inductive Encloses (outer : path) : path -> Prop :=
  | encloses_itself : Encloses outer outer
  | encloses_child f w d parent jump :
      Encloses outer parent -> Encloses outer (Inside f w d parent jump).

Fixpoint Well_formed (p : path) : Prop :=
  match p with
  | Outside => True
  | Inside f w _ parent jump =>
      Well_formed parent /\ (top_id parent < id f)%Z /\ 0 < multiplier f /\
      w == multiplier f + path_weight parent /\ Encloses jump parent
  end.

Lemma encloses_transitive p q r : Encloses p q -> Encloses q r -> Encloses p r.
Proof. intros First Second. induction Second; [exact First|now constructor]. Qed.

Lemma encloses_well_formed outer p : Encloses outer p -> Well_formed p ->
  Well_formed outer /\ (top_id outer <= top_id p)%Z.
Proof.
  induction 1 as [|f w d parent jump _ IH]; [easy|].
  intros (Parent & Order & _). destruct (IH Parent). cbn [top_id]. split; [assumption|lia].
Qed.

Lemma jump_encloses p : Well_formed p -> Encloses (jump_of p) p.
Proof. destruct p; [constructor|]. intros (_ & _ & _ & _ & Jump). now constructor. Qed.

Lemma push_well_formed f p :
  Well_formed p -> (top_id p < id f)%Z -> 0 < multiplier f -> Well_formed (push f p).
Proof.
  intros Old Order Positive. repeat split; auto using add_eq.
  destruct (_ =? _)%Z; [|constructor]. pose proof (jump_encloses p Old) as Far.
  apply (encloses_transitive _ (jump_of p)); [|exact Far].
  now apply jump_encloses, (encloses_well_formed _ p).
Qed.

(** * Weighted sums over the open sets, for the proofs alone *)

Fixpoint along (g : Z -> Q) (p : path) : Q :=
  match p with
  | Outside => 0
  | Inside f _ _ parent _ => multiplier f * g (id f) + along g parent
  end.

Lemma along_change g h v g' p : Well_formed p ->
  (forall u, (u <= top_id p)%Z -> g' u == g u + h u * v) -> along g' p == along g p + along h p * v.
Proof.
  induction p as [|f w d parent IH jump _]; cbn [along top_id]; [lra|].
  intros (Parent & Order & _) Change. rewrite Change, IH; [lra|exact Parent| |lia].
  intros u Below. apply Change. lia.
Qed.

Lemma along_constant g c p : Well_formed p ->
  (forall u, (u <= top_id p)%Z -> g u == c) -> along g p == c * path_weight p.
Proof.
  induction p as [|f w d parent IH jump _]; cbn [along top_id path_weight]; [lra|].
  intros (Parent & Order & _ & -> & _) Same. rewrite Same, IH; [lra|exact Parent| |lia].
  intros u Below. apply Same. lia.
Qed.

Definition up_to (a u : Z) : Q := if (u <=? a)%Z then 1 else 0.

Lemma along_skips a outer p : Encloses outer p -> Well_formed p -> (a < top_id outer)%Z ->
  along (up_to a) p == along (up_to a) outer.
Proof.
  induction 1 as [|f w d parent jump Encloses IH]; [reflexivity|]. intros (Parent & Order & _) Late.
  destruct (encloses_well_formed _ _ Encloses Parent) as [_ Earlier].
  cbn [along]. rewrite IH by assumption. unfold up_to at 1.
  destruct (Z.leb_spec (id f) a); [lia|lra].
Qed.

Lemma common_spec a p : Well_formed p -> common a p == along (up_to a) p.
Proof.
  induction p as [|f w d parent IHparent jump IHjump]; [reflexivity|]. intros Whole. cbn [common].
  destruct (Z.leb_spec (id f) a) as [Early|Late].
  - rewrite (along_constant _ 1); [cbn [path_weight]; lra|exact Whole|].
    intros u Below. cbn [top_id] in Below. unfold up_to. now destruct (Z.leb_spec u a); [|lia].
  - destruct Whole as (Parent & _ & _ & _ & Jump). cbn [along]. unfold up_to at 1.
    destruct (Z.leb_spec (id f) a); [lia|]. destruct (Z.ltb_spec a (top_id jump)).
    + rewrite IHjump, (along_skips a jump parent); try assumption; [lra|].
      now apply (encloses_well_formed _ parent).
    + rewrite IHparent by assumption. lra.
Qed.

End Path.

Arguments path : clear implicits.
