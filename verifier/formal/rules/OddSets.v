(** [odd-sets]: a nested family of odd cuts. This file reads the step; odd_sets/Walk.v checks it,
    and has the argument. That holds for any forest, sides, exceptions and attachments at all, so
    nothing about the reading needs a proof. *)

From Oddcheck Require Export Walk.
Local Open Scope string_scope.

Section Reading.
Variables (s : scope) (k : knowledge).

Definition fact_number (what : string) (j : json) : result Z :=
  let? number := integer what j in let? _ := known k number in Ok number.

Definition member_item (what : string) (j : json) : result Z :=
  let? number := fact_number what j in Ok (width s + number)%Z.

Definition column_item : reader Z := index (width s).

Definition read_exception (sets : Z) (item : reader Z) (what : string) (j : json)
    : result (Z * Z) :=
  match j with
  | JArray [i; u] (* backwards *) =>
      let? u := index sets what u in let? i := item what i in Ok (u, i)
  | _ => reject (what ++ " must hold pairs")
  end.

Definition read_attachment (sets : Z) (what : string) (j : json) : result (Z * (Z * bool)) :=
  match j with
  | JArray [side; number; u] (* backwards *) =>
      let? u := index sets what u in
      let? number := fact_number what number in
      require is_word "low" side || is_word "high" side
        else "an attachment's side must be 'low' or 'high'";
      Ok (u, (number, is_word "high" side))
  | _ => reject (what ++ " must hold triples")
  end.

Definition read_forest (o : object) : result (list odd_set) :=
  let? sets := parallel Odd_set "" o "parents" integer "multipliers" number in
  let? members := exactly (size sets) (list_of member_item) "members" (field o "members") in
  Ok (zip_with (fun set members => set members) sets members).

Definition odd_sets_rule (step : json) : result fact :=
  let? o := step_keys ["parents"; "multipliers"; "members"]
                      ["high_members"; "high_columns"; "member_exceptions"; "column_exceptions";
                       "extra_columns"; "attachments"] step in
  let? forest := read_forest o in
  let sets := size forest in
  let? high_members := list_of member_item "high_members" (list_field o "high_members") in
  let? high_columns := list_of column_item "high_columns" (list_field o "high_columns") in
  let? extra_columns := list_of column_item "extra_columns" (list_field o "extra_columns") in
  let? of_members := list_of (read_exception sets member_item) "member_exceptions"
                             (list_field o "member_exceptions") in
  let? of_columns := list_of (read_exception sets column_item) "column_exceptions"
                             (list_field o "column_exceptions") in
  let? attached := list_of (read_attachment sets) "attachments" (list_field o "attachments") in
  let high := mark high_members (mark high_columns (for_high (space s))) in
  let extra := mark extra_columns (for_extra (space s)) in
  let exceptions := group sets (rev_append of_members of_columns) in
  let attachments := group sets attached in
  let? (f, _) :=
    sum_of_cuts s k (get high) (get extra) (fun u => sort (get exceptions u))
                (get attachments) forest in
  Ok f.

End Reading.

Theorem odd_sets_sound s k z step f :
  Typed s z -> Satisfies k z -> odd_sets_rule s k step = Ok f -> True_at z f.
Proof.
  unfold odd_sets_rule. intros Types Sat H. do 8 unneeded H. next H as [g last] Sum.
  injection H as <-. eapply sum_of_cuts_sound; eassumption.
Qed.
