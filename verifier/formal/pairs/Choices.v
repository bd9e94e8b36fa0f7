(** The listed pairs, and how a choice of pairs falls into listed and unlisted ones. *)

From Oddcheck Require Export Fields Distances.

(** Each block, with its listed pairs and their distances. *)
Definition listing := list (block * list (Z * Z * Q)).

Definition Valid_pairs (b : block) (pairs : list (Z * Z * Q)) : Prop :=
  NoDup pairs /\ forall u v d, In (u, v, d) pairs -> allowed b u v d.

Definition Lists (blocks : list block) (l : listing) : Prop :=
  map fst l = blocks /\ Forall (fun part => Valid_pairs (fst part) (snd part)) l.

(** * Reading *)

Definition add_pair (b : block) (done : list (Z * Z * Q)) (ends : Z * Z)
    : result (list (Z * Z * Q)) :=
  match allowed_distance b (fst ends) (snd ends) with
  | Some d => Ok ((ends, d) :: done)
  | None => reject ("the listed pair (" ++ spell (fst ends) ++ ", " ++ spell (snd ends) ++
                    ") is not allowed")%string
  end.

Definition read_pairs (b : block) (j : json) : result (list (Z * Z * Q)) :=
  let? o := record "listed" ["first"; "second"]%string [] j in
  let? ends := parallel pair "listed." o "first" integer "second" integer in
  let? pairs := fold_ok (add_pair b) (rev' ends) [] in
  require ascending (convert (fun '(u, v, _) => u * vertices b + v)%Z pairs)
    else "the listed pairs must ascend";
  Ok pairs.

Lemma read_pairs_sound b j pairs : read_pairs b j = Ok pairs -> Valid_pairs b pairs.
Proof.
  unfold read_pairs. intros H. do 2 unneeded H. next H as found Added. passed H as Ascending.
  injection H as ->. split.
  - rewrite convert_map in Ascending. eapply NoDup_map_inv, ascending_NoDup, Ascending.
  - set (Good := fun done => forall u v d, In (u, v, d) done -> allowed b u v d).
    enough (Good pairs) by assumption.
    apply (fold_ok_invariant _ (fun _ => Good)) with (2 := Added); [|easy].
    unfold add_pair. intros done ends _ more H Old u v d.
    destruct (allowed_distance _ _ _) eqn:Allowed; [|discriminate]. injection H as <-.
    intros [[= -> ->]|Listed]; [now apply allowed_distance_iff|auto].
Qed.

Fixpoint read_listing (blocks : list block) (items : list json) : result listing :=
  match blocks, items with
  | b :: blocks, j :: items =>
      let? pairs := read_pairs b j in
      let? rest := read_listing blocks items in
      Ok ((b, pairs) :: rest)
  | [], [] => Ok []
  | _, _ => reject "listed must have one entry for each block"
  end.

Lemma read_listing_sound blocks :
  forall items l, read_listing blocks items = Ok l -> Lists blocks l.
Proof.
  induction blocks as [|b blocks IH]; intros [|j items] l H; try discriminate;
    cbn [read_listing] in H.
  - now injection H as <-.
  - next H as pairs Pairs. next H as rest Rest. injection H as <-. apply IH in Rest as [<- Valid].
    split; [reflexivity|]. constructor; [eapply read_pairs_sound, Pairs|exact Valid].
Qed.

Fixpoint listed_columns (l : listing) : list column :=
  match l with
  | (b, pairs) :: rest =>
      append (convert (fun '(u, v, d) => column_at b u v d) pairs) (listed_columns rest)
  | [] => []
  end.

(** * Some of the entries of a list, by their numbers *)

Fixpoint picked {A} (test : Z -> bool) (n : Z) (l : list A) : list A :=
  match l with
  | x :: rest => (if test n then [x] else []) ++ picked test (Z.succ n) rest
  | [] => []
  end.

Lemma picked_ext {A} test test' (l : list A) : forall n,
  (forall j, (n <= j)%Z -> test j = test' j) -> picked test n l = picked test' n l.
Proof.
  induction l as [|x l IH]; intros n Same; [reflexivity|]. cbn [picked].
  rewrite Same, IH; [reflexivity|intros; apply Same|]; lia.
Qed.

(** Picking from some pairs and what follows them gives different ones of these pairs. *)
Lemma picked_part {A B} (f : A -> B) test later pairs : NoDup pairs -> forall n, exists part n',
  picked test n (map f pairs ++ later) = map f part ++ picked test n' later /\
  NoDup part /\ incl part pairs.
Proof.
  induction 1 as [|x pairs New _ IH]; intros n; [exists [], n; repeat constructor; easy|].
  destruct (IH (Z.succ n)) as (part & n' & Picked & Distinct & Included). cbn [map app picked].
  rewrite Picked.
  destruct (test n); [exists (x :: part), n'|exists part, n']; repeat split; auto with datatypes.
  constructor; auto.
Qed.

(** And any of them can be picked. *)
Lemma picked_filter {A B} (f : A -> B) keep later part pairs :
  (forall n, exists test, picked test n later = part) ->
  forall n, exists test, picked test n (map f pairs ++ later) = map f (filter keep pairs) ++ part.
Proof.
  intros Later. induction pairs as [|x pairs IH]; intros n; [apply Later|].
  destruct (IH (Z.succ n)) as [test Picked].
  exists (fun j => if (j =? n)%Z then keep x else test j).
  cbn [map app picked filter].
  rewrite Z.eqb_refl, (picked_ext _ test), Picked; [now destruct (keep x)|].
  intros j After. now destruct (Z.eqb_spec j n); [lia|].
Qed.

(** * Choices *)

Theorem picked_is_choice blocks l test :
  Lists blocks l -> forall n, choice blocks (picked test n (listed_columns l)).
Proof.
  intros [<- Valid].
  induction Valid as [|[b pairs] l [Distinct Allowed] _ IH]; intros n; [constructor|].
  cbn [listed_columns map fst snd] in *. rewrite append_app, convert_map.
  edestruct (picked_part (fun '(u, v, d) => column_at b u v d) test) as (part & n' & -> & ? & ?);
    [exact Distinct|].
  constructor; auto.
Qed.

Definition Unlisted (l : listing) (c : column) : Prop :=
  exists b pairs u v d,
    In (b, pairs) l /\ allowed b u v d /\ ~ In (u, v) (map fst pairs) /\ c = column_at b u v d.

Definition is_among (pairs : list (Z * Z * Q)) (p : Z * Z * Q) : bool :=
  existsb (fun '(u, v, _) => (u =? fst (fst p)) && (v =? snd (fst p)))%Z pairs.

Lemma is_among_iff pairs p : is_among pairs p = true <-> In (fst p) (map fst pairs).
Proof.
  unfold is_among. rewrite existsb_exists, in_map_iff. destruct p as [[u v] d].
  split; intros [[[u' v'] d'] H]; exists (u', v', d'); cbn [fst snd] in *;
    rewrite andb_true_iff, !Z.eqb_eq in *; intuition congruence.
Qed.

(** A pair has one distance, so its ends identify it. *)
Lemma among_In b these those p : Valid_pairs b these -> Valid_pairs b those -> In p these ->
  is_among those p = true <-> In p those.
Proof.
  intros [_ These] [_ Those] Listed. rewrite is_among_iff. split; [|apply in_map].
  destruct p as [[u v] d]. intros ([ends d'] & Same & Other)%in_map_iff. cbn in Same. subst ends.
  pose proof (is_at_distance _ _ _ _ (These _ _ _ Listed)).
  pose proof (is_at_distance _ _ _ _ (Those _ _ _ Other)).
  congruence.
Qed.

Theorem split_choice l : forall blocks chosen, Lists blocks l -> choice blocks chosen ->
  exists part rest,
    (forall n, exists test, picked test n (listed_columns l) = part) /\
    Forall (Unlisted l) rest /\ forall g, sum g chosen == sum g part + sum g rest.
Proof.
  induction l as [|[b pairs] l IH]; intros blocks chosen [<- Valid] Choice;
    inversion Choice as [|? own ? others Distinct Allowed Others]; subst.
  { exists [], []. repeat split; [now exists (fun _ => true)|constructor]. }
  apply Forall_cons_iff in Valid as [Pairs Valid]. cbn [fst snd] in *.
  destruct (IH _ _ (conj eq_refl Valid) Others) as (part & rest & Picked & Rest & Sums).
  set (f := fun '(u, v, d) => column_at b u v d).
  exists (map f (filter (is_among own) pairs) ++ part),
    (map f (filter (fun p => negb (is_among pairs p)) own) ++ rest).
  repeat split.
  - cbn [listed_columns]. rewrite append_app, convert_map. now apply picked_filter.
  - apply Forall_app. split.
    + apply Forall_map, Forall_forall. intros [[u v] d] [Chosen Absent%negb_true_iff]%filter_In.
      rewrite <- not_true_iff_false, is_among_iff in Absent. exists b, pairs, u, v, d.
      auto with datatypes.
    + revert Rest. apply Forall_impl. intros c (b' & pairs' & u & v & d & Block & Pair).
      exists b', pairs', u, v, d. auto with datatypes.
  - assert (Both : Permutation (filter (is_among own) pairs) (filter (is_among pairs) own)).
    { apply NoDup_Permutation; try apply NoDup_filter; [apply Pairs|exact Distinct|]. intros p.
      pose proof (among_In b pairs own p Pairs (conj Distinct Allowed)).
      pose proof (among_In b own pairs p (conj Distinct Allowed) Pairs).
      rewrite !filter_In. tauto. }
    intros g. rewrite !sum_app, Sums, !sum_map, (sum_permutation _ _ _ Both). clear.
    induction own as [|p own IH]; cbn [filter sum]; [|destruct (is_among pairs p); cbn [negb sum]];
      lra.
Qed.
