(** [round]: a form that is always whole lies between whole sides. *)

From Oddcheck Require Export State.

Definition round_rule (s : scope) (k : knowledge) (step : json) : result fact :=
  let? o := step_keys ["fact"]%string [] step in
  let? f := named_fact k o in
  require integral s (terms f) else not_integral;
  Ok (Fact (terms f) (round_inward (strict f) (sides f)) false).

Theorem round_sound s k z step f :
  Typed s z -> Satisfies k z -> round_rule s k step = Ok f -> True_at z f.
Proof.
  unfold round_rule. intros Types Sat H. next H as o Keys. next H as old Named.
  passed H as Integral.
  injection H as <-. apply round_inward_sound.
  - eapply integral_whole; eassumption.
  - exact (named_fact_sound k z o old Sat Named).
Qed.
