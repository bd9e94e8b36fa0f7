(** What a proof knows, and what it means that a point satisfies it.

    A rule is a function of the [scope] and the [knowledge]. Its lemma has one shape: a point that
    is [Typed] and [Satisfies] the knowledge also satisfies what the rule gives. *)

From Oddcheck Require Export Fields Ranges.

Record fact := Fact { terms : form; sides : range; strict : bool }.

Definition True_at (z : point) (f : fact) : Prop := inside (strict f) (sides f) (value (terms f) z).

(** Takes the sum of a step's arithmetic to a fact with short numbers. *)
Definition new_fact (a : form) (r : range) (strict : bool) : fact := Fact a (reduce_range r) strict.

Lemma new_fact_sound z a r s : inside s r (value a z) -> True_at z (new_fact a r s).
Proof. apply reduce_range_sound. Qed.

(** * The columns *)

(** The entry of [odd-sets] for a member or column; see Ledger.v. *)
Record ends := Ends { first_end : Z; second_end : option Z; weight : Q }.

(** Blank tables. A step uses each for one thing at a time: see Table.v. *)
Record workspace := Workspace {
  for_sum : blank Q;
  for_parity : blank Q;
  for_ledger : blank ends;
  for_high : table bool;
  for_extra : table bool
}.

Record scope := Scope {
  width : Z;  (* the number of columns, those of [floor] included *)
  is_continuous : table bool;
  space : workspace
}.

Definition is_integer (s : scope) (j : Z) : bool :=
  is_below (width s) j && negb (get (is_continuous s) j).

Definition Typed (s : scope) (z : point) : Prop := forall j, is_integer s j = true -> whole (z j).

Definition integral (s : scope) (a : form) : bool :=
  forallb (fun '(j, c) => is_integer s j && is_whole c) a.

Lemma integral_cons s j c a : integral s ((j, c) :: a) = true ->
  is_integer s j = true /\ is_whole c = true /\ integral s a = true.
Proof. cbn [integral forallb]. rewrite !andb_true_iff. tauto. Qed.

Lemma integral_whole s z a : Typed s z -> integral s a = true -> whole (value a z).
Proof.
  intros Types. induction a as [|[j c] a IH]; [intros _; apply (whole_integer 0)|].
  intros (Column & Coefficient & Rest)%integral_cons. cbn [value].
  auto using whole_plus, whole_times, is_whole_sound.
Qed.

Definition not_integral : string := "the form has a continuous column or a fractional coefficient".

(** * Facts and bounds *)

Record knowledge := Knowledge { facts : table (option fact); bounds : table range }.

Record Satisfies (k : knowledge) (z : point) : Prop := {
  satisfies_facts : Everywhere (fun _ entry => forall f, entry = Some f -> True_at z f) (facts k);
  satisfies_bounds : Everywhere (fun j r => inside false r (z j)) (bounds k)
}.

Definition known (k : knowledge) (number : Z) : result fact :=
  match get (facts k) number with
  | Some f => Ok f
  | None => reject ("fact " ++ spell number ++ " is not known here")
  end.

Lemma known_sound k z number f : Satisfies k z -> known k number = Ok f -> True_at z f.
Proof.
  intros [Facts _]. unfold known. specialize (Facts number).
  destruct (get _ number); [|discriminate]. intros [= <-]. now apply Facts.
Qed.

Definition learn (k : knowledge) (number : Z) (f : fact) : knowledge :=
  Knowledge (set (facts k) number (Some f)) (bounds k).

Lemma learn_sound k z number f : Satisfies k z -> True_at z f -> Satisfies (learn k number f) z.
Proof.
  intros [Facts Bounds] New. split; [|exact Bounds].
  apply everywhere_set; [exact Facts|]. now intros ? [= <-].
Qed.

Definition has_whole_sides (r : range) : bool :=
  let test side := match side with Some v => is_whole v | None => true end in
  test (low r) && test (high r).

(** The bounds of an integer column are always whole. *)
Definition as_bounds (s : scope) (j : Z) (strict : bool) (r : range) : range :=
  if negb strict && has_whole_sides r then r else
  if is_integer s j then round_inward strict r else r.

Lemma as_bounds_sound s z j strict r :
  Typed s z -> inside strict r (z j) -> inside false (as_bounds s j strict r) (z j).
Proof.
  intros Types Inside. pose proof (inside_closed _ _ _ Inside) as Closed.
  unfold as_bounds. destruct (_ && _); [exact Closed|].
  destruct (is_integer s j) eqn:Integer; auto using round_inward_sound.
Qed.

Definition narrow (s : scope) (k : knowledge) (j : Z) (r : range) : knowledge :=
  Knowledge (facts k) (set (bounds k) j (intersect (get (bounds k) j) (as_bounds s j false r))).

Lemma narrow_sound s k z j r :
  Typed s z -> Satisfies k z -> inside false r (z j) -> Satisfies (narrow s k j r) z.
Proof.
  intros Types [Facts Bounds] Inside. split; [exact Facts|].
  apply everywhere_set; [exact Bounds|]. apply intersect_sound; [apply Bounds|].
  now apply as_bounds_sound.
Qed.

(** * Reading a step *)

Definition step_keys (required optional : list string) (step : json) : result object :=
  record "the step" ("rule"%string :: required) optional step.

(** The fact that the key ["fact"] names. *)
Definition named_fact (k : knowledge) (o : object) : result fact :=
  let? number := integer "fact" (field o "fact") in known k number.

Lemma named_fact_sound k z o f : Satisfies k z -> named_fact k o = Ok f -> True_at z f.
Proof. unfold named_fact. intros Sat H. next H as number E. eauto using known_sound. Qed.
