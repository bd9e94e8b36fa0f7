(** Computations that can fail, and the tactics that follow a successful one step by step. *)

From Coq Require Export List ZArith Bool.
From Coq Require String DecimalString.
Export ListNotations String(string, list_byte_of_string, string_of_list_byte).
Export (notations) String.

Inductive failure :=
  | Rejected      (* the certificate does not prove its claim *)
  | Unreadable    (* it is no JSON, or it is past a limit *)
  | Unsupported.  (* it goes beyond the kernel *)

Inductive result (A : Type) := Ok (a : A) | Fail (kind : failure) (why : string).
Arguments Ok {A}.
Arguments Fail {A}.

Notation reject := (Fail Rejected).

Notation "'let?' x := a 'in' b" := (match a with Ok x => b | Fail kind why => Fail kind why end)
  (at level 200, x pattern, a at level 200, b at level 200, only parsing).

Notation "'require' condition 'else' why ; b" := (if condition then b else reject why%string)
  (at level 200, condition at level 100, why at level 99, b at level 200, only parsing).

(** An integer in a message. *)
Definition spell (n : Z) : string := DecimalString.NilZero.string_of_int (Z.to_int n).

(** [next H as x E] takes [H : (let? x := a in b) = Ok r] to [E : a = Ok x] and [H : b = Ok r]. *)
Tactic Notation "next" hyp(H) "as" simple_intropattern(x) ident(E) :=
  match type of H with
  | match ?a with Ok _ => _ | Fail _ _ => _ end = _ => destruct a as [x|] eqn:E; [|discriminate H]
  end.

(** [passed H as C] takes [H : (require c else _; b) = Ok r]
    to [C : c = true] and [H : b = Ok r]. *)
Tactic Notation "passed" hyp(H) "as" ident(C) :=
  match type of H with (if ?c then _ else _) = _ => destruct c eqn:C; [|discriminate H] end.

(** Passes over a check that the format asks for, but soundness does not need. *)
Ltac unneeded H :=
  match type of H with
  | (if ?c then _ else _) = _ => destruct c; [|discriminate H]
  | match ?a with Ok _ => _ | Fail _ _ => _ end = _ =>
      let x := fresh "read" in destruct a as [x|]; [|discriminate H]
  end.
