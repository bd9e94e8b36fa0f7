(** The checker: from the bytes of a certificate to a claim that holds, or to a failure. *)

From Oddcheck Require Export Statement Limits Points Unlisted.
Local Open Scope string_scope.

(** Kept apart from the certificate, so that the model's JSON can be freed once it is read. *)
Record evidence := Evidence {
  the_point : option json;
  the_ray : option json;
  the_proof : option json;
  the_listed : option json;
  the_unlisted : option json
}.

Definition evidence_of (certificate : object) : result evidence :=
  let at_key := lookup certificate in
  Ok (Evidence (at_key "point") (at_key "ray") (at_key "proof")
               (at_key "listed") (at_key "unlisted")).

(** Below, [M] is the listed model. *)
Section Claims.
Variables (most_digits : Z) (M : model) (l : listing).

Definition check_reached (reached : option Q) (point : option json) : result unit :=
  match reached, point with
  | Some v, Some j => check_value M v j
  | Some _, None => reject "the claim needs a point"
  | None, Some _ => reject "the claim needs no point"
  | None, None => Ok tt
  end.

Definition is_empty_list (j : json) : bool := match j with JArray [] => true | _ => false end.

(** No solution beats the bound; or there is none, if there is no bound. *)
Definition check_proof (bound : option Q) (e : evidence) : result unit :=
  match the_proof e, the_unlisted e with
  | None, _ => reject "the claim needs a proof"
  | Some proof, None =>
      require is_empty l && (if the_listed e then false else true)
        else "the claim needs the rule for unlisted pairs";
      refute most_digits M bound proof
  | Some proof, Some unlisted =>
      match unlisted_rule M l bound unlisted with
      | Ok settled =>
          if settled && is_empty_list proof then Ok tt else refute most_digits M bound proof
      | Fail kind why => Fail kind ("unlisted: " ++ why)
      end
  end.

Definition check_no_proof (e : evidence) : result unit :=
  match the_proof e, the_unlisted e with
  | None, None => Ok tt
  | _, _ => reject "the claim needs no proof"
  end.

Definition check_claim (c : claim) (e : evidence) : result unit :=
  match c, the_point e, the_ray e with
  | Unbounded, Some point, Some ray => let? _ := check_no_proof e in check_unbounded M point ray
  | Unbounded, _, _ => reject "the claim needs a point and a ray"
  | _, _, Some _ => reject "the claim needs no ray"
  | Infeasible, point, None => let? _ := check_reached None point in check_proof None e
  | Optimal v, point, None => let? _ := check_reached (Some v) point in check_proof (Some v) e
  | Limit reached bound, point, None =>
      let? _ := check_reached reached point in
      if bound then check_proof bound e else check_no_proof e
  end.

End Claims.

Definition check (most_digits : Z) (bytes : text) : result claim :=
  let? data := read_json bytes in
  let? _ := allow_numbers most_digits data in
  let? certificate := read_certificate data in
  let? e := evidence_of certificate in
  let? (M, c) := read_statement certificate in
  require uses_own_columns M else "the model has an index out of range";
  let? items := match the_listed e with
                | Some j => list_of (fun _ item => Ok item) "listed" j
                | None => Ok []
                end in
  let? l := read_listing (blocks M) items in
  let? _ := check_claim most_digits (listed_model M l) l c e in
  Ok c.
