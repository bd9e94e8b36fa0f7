(** The checker: from the bytes of a certificate to a claim that holds, or to a failure. *)

From Oddcheck Require Export Statement Limits Points.
Local Open Scope string_scope.

(** Kept apart from the certificate, so that the model's JSON can be freed once it is read. *)
Record evidence := Evidence { the_point : option json; the_ray : option json; the_proof : option json }.

Definition evidence_of (certificate : object) : result evidence :=
  Ok (Evidence (lookup certificate "point") (lookup certificate "ray") (lookup certificate "proof")).

Definition check_reached (M : model) (reached : option Q) (point : option json) : result unit :=
  match reached, point with
  | Some v, Some j => check_value M v j
  | Some _, None => reject "the claim needs a point"
  | None, Some _ => reject "the claim needs no point"
  | None, None => Ok tt
  end.

Definition check_bound (most_digits : Z) (M : model) (bound : option Q) (proof : option json) : result unit :=
  match bound, proof with
  | Some _, Some j => refute most_digits M bound j
  | Some _, None => reject "the claim needs a proof"
  | None, Some _ => reject "the claim needs no proof"
  | None, None => Ok tt
  end.

Definition check_claim (most_digits : Z) (M : model) (c : claim) (e : evidence) : result unit :=
  match c, e with
  | Unbounded, Evidence (Some point) (Some ray) None => check_unbounded M point ray
  | Unbounded, _ => reject "the claim needs a point and a ray, and no proof"
  | _, Evidence _ (Some _) _ => reject "the claim needs no ray"
  | Infeasible, Evidence None _ (Some proof) => refute most_digits M None proof
  | Infeasible, _ => reject "the claim needs a proof, and no point"
  | Optimal v, Evidence point _ proof =>
      let? _ := check_reached M (Some v) point in check_bound most_digits M (Some v) proof
  | Limit reached bound, Evidence point _ proof =>
      let? _ := check_reached M reached point in check_bound most_digits M bound proof
  end.

Definition check (most_digits : Z) (bytes : text) : result claim :=
  let? data := read_json bytes in
  let? _ := allow_numbers most_digits data in
  let? certificate := read_certificate data in
  let? e := evidence_of certificate in
  let? (M, c) := read_statement certificate in
  let? _ := check_claim most_digits M c e in
  Ok c.
