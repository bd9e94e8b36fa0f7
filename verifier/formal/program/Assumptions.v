(** Prints what the theorem assumes, for gate.sh. The statement is repeated here, so that the build
    also fails if it changes. *)

From Oddcheck Require Definitions Result Statement Checker Soundness.

Definition main_theorem : forall most_digits bytes claim,
  Checker.check most_digits bytes = Result.Ok claim ->
  exists M, Statement.parse bytes = Some (M, claim) /\ Definitions.holds M claim
  := Soundness.soundness.

Print Assumptions main_theorem.
