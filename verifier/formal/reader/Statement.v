(** What a certificate states: its model and its claim. [parse] is part of the theorem, so this
    file and those that it uses say what the bytes mean. *)

From Oddcheck Require Export Blocks.
Local Open Scope string_scope.

Definition is_version (n : Z) (o : object) : bool :=
  match field o "version" with JInteger version => (version =? n)%Z | _ => false end.

(** The number of names. They must differ, and mean nothing else. *)
Definition count_names (what : string) (j : json) : result Z :=
  let? codes := list_of (fun what j => match j with
                                       | JString s => Ok (string_code s)
                                       | _ => reject (what ++ ": a name must be a string")
                                       end) what j in
  require distinct codes else what ++ ": two have the same name";
  Ok (size codes).

(** Most columns of a large model have the same bounds, which then share their memory. *)
Definition binary : range := Range (Some 0%Q) (Some 1%Q).

Definition shared_range (l h : option Q) : range :=
  match l, h with
  | Some a, Some b => if is_zero a && equal b shared_one then binary else Range l h
  | _, _ => Range l h
  end.

Definition read_ranges (count : Z) (what : string) (o : object) : result (list range) :=
  let? _ := has_length count (what ++ ".lower") (field o "lower") in
  parallel shared_range (what ++ ".") o "lower" number_or_null "upper" number_or_null.

(** The first [count] entries, and the others. *)
Fixpoint take (count : Z) (all taken : form) : form * form :=
  match all with
  | entry :: rest =>
      if (0 <? count)%Z then take (Z.pred count) rest (entry :: taken) else (rev' taken, all)
  | [] => (rev' taken, [])
  end.

(** Cuts the entries into rows, each of which ends before one of the [stops]. *)
Fixpoint cut_rows (start : Z) (stops : list Z) (all : form) (done : list form)
    : result (list form) :=
  match stops with
  | [] => require is_empty all else "rows.start must ascend over rows.index"; Ok (rev' done)
  | stop :: stops =>
      require (start <=? stop)%Z else "rows.start must ascend over rows.index";
      let '(row, rest) := take (stop - start) all [] in
      require ascending (convert fst row) else "the columns of a row must ascend";
      cut_rows stop stops rest (row :: done)
  end.

Definition read_rows (width : Z) (j : json) : result (list (form * range)) :=
  let? o := record "rows" ["names"; "lower"; "upper"; "start"; "index"; "value"] [] j in
  let? count := count_names "rows.names" (field o "names") in
  let? sides := read_ranges count "rows" o in
  let? all := parallel pair "rows." o "index" (index width) "value" number in
  require negb (existsb (fun entry => is_zero (snd entry)) all) else "rows.value holds a zero";
  let? starts := exactly (count + 1) (index (size all + 1)) "rows.start" (field o "start") in
  require (hd 1 starts =? 0)%Z else "rows.start must ascend over rows.index";
  let? forms := cut_rows 0 (tl starts) all [] in
  Ok (zip_with pair forms sides).

Definition read_model (version_2 : bool) (j : json) : result model :=
  let required := ["format"; "version"; "sense"; "columns"; "rows"] in
  let? o := record "the model" (if version_2 then "blocks" :: required else required)
                               ["name"; "offset"; "reading"] j in
  require is_word "oddcut-model" (field o "format")
    else "the model's format must be 'oddcut-model'";
  require is_version (if version_2 then 2 else 1) o
    else "the model's version must be the certificate's";
  let maximize := is_word "max" (field o "sense") in
  require maximize || is_word "min" (field o "sense")
    else "the model's sense must be 'min' or 'max'";
  require match lookup o "name" with None | Some (JString _) => true | _ => false end
    else "the model's name must be a string";
  require match lookup o "reading" with None | Some (JObject _) => true | _ => false end
    else "the model's reading must be an object";
  let? offset := number "offset" (field_or (JInteger 0) o "offset") in
  let? c := record "columns" ["names"; "cost"; "lower"; "upper"] ["continuous"]
                   (field o "columns") in
  let? width := count_names "columns.names" (field c "names") in
  let? costs := exactly width number "columns.cost" (field c "cost") in
  let? bounds := read_ranges width "columns" c in
  let? continuous := list_of (index width) "columns.continuous" (list_field c "continuous") in
  let? rows := read_rows width (field o "rows") in
  let? blocks := list_of (read_block (size rows)) "blocks" (list_field o "blocks") in
  Ok (Model maximize offset (number_onto 0 costs []) bounds continuous rows blocks).

Definition read_claim (j : json) : result claim :=
  let? o := record "the claim" ["status"; "objective"; "bound"] [] j in
  let? reached := number_or_null "objective" (field o "objective") in
  let? bound := number_or_null "bound" (field o "bound") in
  let status word := is_word word (field o "status") in
  if status "limit" then Ok (Limit reached bound) else
  if status "optimal" then
    match reached, bound with
    | Some v, Some b => require equal v b else "an optimum must equal its bound"; Ok (Optimal v)
    | _, _ => reject "an optimum must equal its bound"
    end else
  require status "infeasible" || status "unbounded" else "unknown status";
  match reached, bound with
  | None, None => Ok (if status "infeasible" then Infeasible else Unbounded)
  | _, _ => reject "an infeasible or unbounded model has no objective or bound"
  end.

(** The keys of a certificate that this checker can judge. *)
Definition read_certificate (data : json) : result object :=
  let o := match data with JObject o => o | _ => [] end in
  require is_word "oddcut-certificate" (field o "format") else "this is not an oddcut certificate";
  require is_version 1 o || is_version 2 o
    else "unknown certificate version: this checker reads versions 1 and 2";
  let status := match field o "claim" with JObject claim => field claim "status" | _ => JNull end in
  let required := ["format"; "version"; "model"; "claim"] in
  let optional := ["point"; "ray"; "proof"] in
  if is_word "reduction" status || is_word "hardness" status
  then Fail Unsupported "a map between models is beyond the kernel"
  else if is_version 2 o
  then record "the certificate" ("listed" :: required) ("unlisted" :: optional) data
  else record "the certificate" required optional data.

Definition read_statement (certificate : object) : result (model * claim) :=
  let? c := read_claim (field certificate "claim") in
  let? M := read_model (is_version 2 certificate) (field certificate "model") in
  Ok (M, c).

Definition parse (bytes : text) : option (model * claim) :=
  match (let? data := read_json bytes in
         let? certificate := read_certificate data in
         read_statement certificate) with
  | Ok statement => Some statement
  | Fail _ _ => None
  end.
