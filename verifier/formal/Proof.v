(** Running the steps of a proof.

    A proof assumes a point. The invariant, [Somewhere], is that this point satisfies what is known
    now, or else lies on the second side of an open split, and satisfies what was known before that
    split. Every step keeps this true. The last [close] shows that it is false, so there is no such
    point. *)

From Oddcheck Require Export Combine Round Split Close Floor Cutoff Tighten OddSets.
Local Open Scope string_scope.

Record state := State {
  current_scope : scope;
  current : knowledge;
  waiting : list (knowledge * fact)  (* for each open split: what was known, and its second side *)
}.

Section Steps.
Variable assumed : option fact.  (* for [cutoff] *)
Variable too_long : Z.           (* no numerator or denominator of a fact may reach this *)

Definition is_short_number (v : Q) : bool :=
  ((Z.abs (Qnum v) <? too_long) && (denominator v <? too_long))%Z.

Definition is_short_fact (f : fact) : bool :=
  let side o := match o with Some v => is_short_number v | None => true end in
  side (low (sides f)) && side (high (sides f)) &&
  forallb (fun e => is_short_number (snd e)) (terms f).

(** The rules that give a fact and change nothing else. *)
Definition derive (s : scope) (k : knowledge) (rule : string) (step : json) : result fact :=
  if rule =? "combine" then combine_rule s k step else
  if rule =? "round" then round_rule s k step else
  if rule =? "odd-sets" then odd_sets_rule s k step else
  if rule =? "cutoff" then cutoff_rule assumed step else
  if among ["reduce"; "proximity"; "graver"; "identity"] rule
  then Fail Unsupported "this rule is beyond the kernel"
  else reject "unknown rule".

(** The step whose fact gets this number. [None] is the end of the proof. *)
Definition apply_rule (now : state) (number : Z) (rule : string) (step : json)
    : result (option state) :=
  let '(State s k waiting) := now in
  if rule =? "split" then
    let? (first, second) := split_rule s step in
    Ok (Some (State s (enter s k number first) ((k, second) :: waiting))) else
  if rule =? "close" then
    let? _ := close_rule k step in
    match waiting with
    | (before, second) :: waiting => Ok (Some (State s (enter s before number second) waiting))
    | [] => Ok None
    end else
  if rule =? "tighten" then
    let? k := tighten_rule s k step in Ok (Some (State s k waiting)) else
  if rule =? "floor" then
    let? f := floor_rule s step in Ok (Some (State (widen s) (learn k number f) waiting))
  else
    let? f := derive s k rule step in
    require is_short_fact f else "a number grows too long (raise --max-digits)";
    Ok (Some (State s (learn k number f) waiting)).

Definition rule_of (step : json) : string :=
  match step with
  | JObject o => match field o "rule" with JString rule => rule | _ => "?" end
  | _ => "?"
  end.

Fixpoint run (first_number position : Z) (now : state) (steps : list json) : result unit :=
  match steps with
  | [] => reject "the proof does not end with its last close"
  | step :: rest =>
      let rule := rule_of step in
      match apply_rule now (first_number + position) rule step with
      | Ok (Some next) => run first_number (Z.succ position) next rest
      | Ok None => require is_empty rest else "a step follows the end of the proof"; Ok tt
      | Fail kind why => Fail kind ("step " ++ spell position ++ " (" ++ rule ++ "): " ++ why)
      end
  end.

(** * Soundness *)

Definition Is_waiting (z : point) (side : knowledge * fact) : Prop :=
  Satisfies (fst side) z /\ True_at z (snd side).

Record Somewhere (now : state) (z : point) : Prop := {
  is_typed : Typed (current_scope now) z;
  is_assumed : forall f, assumed = Some f -> True_at z f;
  is_placed : Satisfies (current now) z \/ Exists (Is_waiting z) (waiting now)
}.

Lemma derive_sound s k z rule step f : Typed s z -> Satisfies k z ->
  (forall f, assumed = Some f -> True_at z f) -> derive s k rule step = Ok f -> True_at z f.
Proof.
  unfold derive. intros Types Sat Assumed.
  destruct (rule =? "combine"); [now apply combine_sound|].
  destruct (rule =? "round"); [now apply round_sound|].
  destruct (rule =? "odd-sets"); [now apply odd_sets_sound|].
  destruct (rule =? "cutoff"); [eauto using cutoff_sound|].
  now destruct (among _ rule).
Qed.

(** Only [floor] needs to choose a value [q], for the next column. *)
Definition Keeps (now next : state) : Prop :=
  let n := width (current_scope now) in
  (current_scope next = current_scope now /\ forall z, Somewhere now z -> Somewhere next z) \/
  (width (current_scope next) = (n + 1)%Z /\
   forall z, exists q, forall z',
     Agree n z z' -> z' n = q -> Somewhere now z' -> Somewhere next z').

Lemma apply_rule_sound now number rule step outcome :
  apply_rule now number rule step = Ok outcome ->
  match outcome with Some next => Keeps now next | None => forall z, ~ Somewhere now z end.
Proof.
  destruct now as [s k open]. unfold apply_rule. intros H.
  destruct (rule =? "split"); [|destruct (rule =? "close"); [|destruct (rule =? "tighten");
    [|destruct (rule =? "floor")]]].
  - next H as [first second] Rule. injection H as <-. left. split; [reflexivity|].
    intros z [Types Assumed [Sat|Waits]]; split; cbn in *; auto.
    destruct (split_sound _ _ _ _ _ Types Rule); [auto using enter_sound|].
    right. now constructor.
  - next H as u Rule. destruct open as [|[before second] open]; injection H as <-.
    + intros z [_ _ [Sat|Waits]]; [eapply close_sound; eassumption|inversion Waits].
    + left. split; [reflexivity|].
      intros z [Types Assumed [Sat|Waits]]; [now destruct (close_sound _ z _ _ Rule)|].
      apply Exists_cons in Waits as [[Sat Side]|Waits]; split; cbn in *; auto using enter_sound.
  - next H as k' Rule. injection H as <-. left. split; [reflexivity|].
    intros z [Types Assumed [Sat|Waits]]; split; cbn in *; eauto using tighten_sound.
  - next H as f Rule. injection H as <-. right. split; [reflexivity|]. intros z.
    destruct (floor_sound _ z _ _ Rule) as [q Floor]. exists q.
    intros z' Same New [Types Assumed Placed]. destruct (Floor z' Same New Types).
    destruct Placed; split; cbn in *; auto using learn_sound.
  - next H as f Rule. unneeded H. injection H as <-. left. split; [reflexivity|].
    intros z [Types Assumed [Sat|Waits]]; split; cbn in *; eauto using learn_sound, derive_sound.
Qed.

(** Whatever a point has in today's columns, the columns of the floors to come can be so chosen that
    the invariant leads to the final contradiction. *)
Theorem run_sound first_number steps : forall position now u,
  run first_number position now steps = Ok u -> (0 <= width (current_scope now))%Z ->
  forall z, exists z', Agree (width (current_scope now)) z z' /\ ~ Somewhere now z'.
Proof.
  induction steps as [|step rest IH]; intros position now u H Width z; [discriminate|].
  cbn [run] in H. destruct (apply_rule _ _ _ _) as [outcome|] eqn:Rule; [|discriminate].
  apply apply_rule_sound in Rule. destruct outcome as [next|]; [|now exists z].
  specialize (IH _ _ _ H). destruct Rule as [[Scope Kept]|[Wider Kept]].
  - rewrite Scope in IH. destruct (IH Width z) as (z' & Same & Nowhere). exists z'. auto.
  - rewrite Wider in IH. destruct (Kept z) as [q Chosen]. set (n := width (current_scope now)) in *.
    destruct (IH ltac:(lia) (fun j => if (j =? n)%Z then q else z j)) as (z' & Same & Nowhere).
    assert (Old : Agree n z z').
    { intros j Below. rewrite Same by lia. now destruct (Z.eqb_spec j n); [lia|]. }
    assert (New : z' n = q) by (now rewrite Same, Z.eqb_refl by lia).
    exists z'. auto.
Qed.

End Steps.
