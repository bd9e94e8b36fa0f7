(** Sorting, to find repeated entries. No proof relies on [sort]: where order matters, the result
    is tested with [ascending]. *)

From Coq Require Import Lia.
From Oddcheck Require Export Lists.
Local Open Scope Z_scope.

Fixpoint ascending (l : list Z) : bool :=
  match l with
  | x :: (y :: _) as rest => (x <? y) && ascending rest
  | _ => true
  end.

Lemma ascending_head x l : ascending (x :: l) = true -> ascending l = true /\ Forall (Z.lt x) l.
Proof.
  revert x. induction l as [|y l IH]; intros x H; [easy|].
  apply andb_true_iff in H as [Less Rest]. split; [exact Rest|].
  apply Z.ltb_lt in Less. constructor; [exact Less|].
  eapply Forall_impl; [|apply IH, Rest]. lia.
Qed.

Lemma ascending_NoDup l : ascending l = true -> NoDup l.
Proof.
  induction l as [|x l IH]; intros H; constructor; apply ascending_head in H as [Rest Less]; auto.
  rewrite Forall_forall in Less. intros Again%Less. lia.
Qed.

Fixpoint merge (l : list Z) : list Z -> list Z -> list Z :=
  fix along r done :=
    match l, r with
    | x :: l', y :: r' => if x <=? y then merge l' r (x :: done) else along r' (y :: done)
    | [], rest | rest, [] => rev_append done rest
    end.

(** A binary counter: entry k of [runs] is empty, or a sorted list of 2^k numbers. *)
Fixpoint carry (run : list Z) (runs : list (list Z)) : list (list Z) :=
  match runs with
  | [] => [run]
  | [] :: longer => run :: longer
  | other :: longer => [] :: carry (merge other run []) longer
  end.

Definition sort (l : list Z) : list Z :=
  fold_left (fun all run => merge run all []) (fold_left (fun runs x => carry [x] runs) l []) [].

Definition distinct (l : list Z) : bool := ascending l || ascending (sort l).
