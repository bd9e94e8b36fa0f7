(** The values of the format, from JSON. [what] names the place in a message. *)

From Oddcheck Require Export Json Numerals Forms.

Definition object := list (string * json).

Fixpoint lookup (o : object) (key : string) : option json :=
  match o with
  | (other, content) :: rest => if String.eqb other key then Some content else lookup rest key
  | [] => None
  end.

Definition field_or (default : json) (o : object) (key : string) : json :=
  match lookup o key with Some content => content | None => default end.

Definition field : object -> string -> json := field_or JNull.

Definition list_field : object -> string -> json := field_or (JArray []).

Definition has (o : object) (key : string) : bool := if lookup o key then true else false.

Definition among (keys : list string) (key : string) : bool := existsb (String.eqb key) keys.

Definition is_word (word : string) (j : json) : bool :=
  match j with JString s => String.eqb s word | _ => false end.

(** An object with every required key, and with no key that is unknown. *)
Definition record (what : string) (required optional : list string) (j : json) : result object :=
  match j with
  | JObject o =>
      match List.find (fun key => negb (has o key)) required,
            List.find (fun '(key, _) => negb (among required key || among optional key)) o with
      | Some key, _ => reject (what ++ " lacks '" ++ key ++ "'")
      | None, Some (key, _) => reject (what ++ " has the unknown key '" ++ key ++ "'")
      | None, None => Ok o
      end
  | _ => reject (what ++ " must be an object")
  end.

Definition reader (A : Type) := string -> json -> result A.

(** * Lists, in the order of the file *)

Definition items_backwards : reader (list json) := fun what j =>
  match j with JArray backwards => Ok backwards | _ => reject (what ++ " must be a list") end.

Definition list_of {A} (read : reader A) (what : string) (j : json) : result (list A) :=
  let? backwards := items_backwards what j in
  fold_ok (fun later item => let? x := read what item in Ok (x :: later)) backwards [].

Definition has_length (count : Z) (what : string) (j : json) : result unit :=
  let? items := items_backwards what j in
  require (size items =? count)%Z
    else what ++ " has " ++ spell (size items) ++ " entries, expected " ++ spell count;
  Ok tt.

Definition exactly {A} (count : Z) (read : reader A) (what : string) (j : json) : result (list A) :=
  let? _ := has_length count what j in list_of read what j.

(** The lists at two keys of an object, which have one length, joined entry by entry. *)
Definition parallel {A B C} (join : A -> B -> C) (prefix : string) (o : object)
    (key : string) (read : reader A) (key' : string) (read' : reader B) : result (list C) :=
  let what := (prefix ++ key)%string in
  let what' := (prefix ++ key')%string in
  let? items := items_backwards what (field o key) in
  let? _ := has_length (size items) what' (field o key') in
  let? items' := items_backwards what' (field o key') in
  (fix go items items' later :=
     match items, items' with
     | item :: items, item' :: items' =>
         let? x := read what item in let? y := read' what' item' in
         go items items' (join x y :: later)
     | _, _ => Ok later
     end) items items' [].

(** * Indices and numbers *)

Definition integer (what : string) (j : json) : result Z :=
  match j with JInteger n => Ok n | _ => reject (what ++ " must hold indices") end.

(** An integer from 0 to [count - 1]. *)
Definition index (count : Z) (what : string) (j : json) : result Z :=
  let? n := integer what j in
  require is_below count n else what ++ " has an index out of range";
  Ok n.

Definition largest_integer : Z := 9007199254740992.  (* 2^53 *)

Definition shared_zero : Q := 0.
Definition shared_one : Q := 1.
Definition shared (n : Z) : Q :=
  if (n =? 0)%Z then shared_zero else if (n =? 1)%Z then shared_one else inject_Z n.

Definition number (what : string) (j : json) : result Q :=
  let too_large _ := reject (what ++ ": an integer past 2^53 must be a string") in
  match j with
  | JInteger n => if (Z.abs n <=? largest_integer)%Z then Ok (shared n) else too_large tt
  | JLongInteger => too_large tt
  | JString s | JDecimal s =>
      match option_map numeral_value (scan s) with
      | Some (Some v) => Ok (reduce v)
      | Some None => reject (what ++ ": a number has a zero denominator")
      | None => reject (what ++ ": a string is not a number")
      end
  | _ => reject (what ++ ": a number must be an integer or a string")
  end.

Definition number_or_null (what : string) (j : json) : result (option Q) :=
  match j with JNull => Ok None | _ => let? v := number what j in Ok (Some v) end.

(** * Forms *)

(** [{"columns": [...], "values": [...]}], zeros included. *)
Definition entries (width : Z) (what : string) (j : json) : result form :=
  let? o := record what ["columns"; "values"]%string [] j in
  let? a := parallel pair (what ++ ".") o "columns" (index width) "values" number in
  require distinct (convert fst a) else what ++ " names a column twice";
  Ok a.

Definition read_form (width : Z) (j : json) : result form :=
  let? a := entries width "terms" j in Ok (nonzero a).
