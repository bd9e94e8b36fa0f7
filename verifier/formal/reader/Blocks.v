(** The blocks of a model of version 2. *)

From Oddcheck Require Export Fields Rationals.
Local Open Scope string_scope.

Definition whole_number (what : string) (j : json) : result Z :=
  let? v := number what j in
  require is_whole v else what ++ " must be whole";
  Ok (floor v).

Definition optional {A} (read : reader A) (o : object) (key : string) : result (option A) :=
  match lookup o key with Some j => let? x := read key j in Ok (Some x) | None => Ok None end.

(** One whole number for each of [n] vertices. *)
Definition by_vertex (n : Z) (what : string) (j : json) : result (Z -> Z) :=
  let? values := exactly n whole_number what j in
  let t := tabulate 0%Z values in
  Ok (get t).

(** * Distances *)

Definition count_pairs (n : Z) (first : option Z) : Z :=
  match first with Some f => f * (n - f) | None => n * (n - 1) / 2 end%Z.

(** The place of a pair in the order of pairs. *)
Definition place (n : Z) (first : option Z) (u v : Z) : Z :=
  match first with
  | Some f => u * (n - f) + (v - f)
  | None => u * (two * n - u - 1) / two + (v - u - 1)
  end%Z.

Definition read_matrix (n : Z) (first : option Z) (o : object) : result metric :=
  require negb (existsb (has o) ["dimension"; "coordinates"; "divisor"; "rounding"])
    else "a block with a matrix has no key for coordinates";
  let? entries := exactly (count_pairs n first) number_or_null "matrix" (field o "matrix") in
  let t := tabulate None entries in
  Ok (Matrix (fun u v => get t (place n first u v))).

Definition read_space (n : Z) (m : norm) (o : object) : result metric :=
  require negb (has o "matrix") else "a block with coordinates has no matrix";
  let? d := integer "dimension" (field o "dimension") in
  require (1 <=? d)%Z else "the dimension must be positive";
  let? flat := by_vertex (n * d) "coordinates" (field o "coordinates") in
  let? q := whole_number "divisor" (field_or (JInteger 1) o "divisor") in
  require (1 <=? q)%Z else "the divisor must be positive";
  let rounding := field_or (JString "nearest") o "rounding" in
  require is_word "nearest" rounding || is_word "up" rounding
    else "the rounding must be 'nearest' or 'up'";
  let t :=
    tabulate [] (convert (fun u => convert flat (interval (u * d) (u * d + d))) (interval 0 n)) in
  Ok (Space m (is_word "up" rounding) (Z.to_pos q) (get t)).

Definition read_metric (n : Z) (first : option Z) (o : object) : result metric :=
  let is word := is_word word (field o "metric") in
  if is "matrix" then read_matrix n first o else
  if is "euclidean" then read_space n Euclidean o else
  if is "sqeuclidean" then read_space n Sqeuclidean o else
  if is "cityblock" then read_space n Cityblock o else
  if is "chebyshev" then read_space n Chebyshev o else
  reject "unknown metric".

(** * The rest of a block *)

Definition read_caliper (n : Z) (what : string) (j : json) : result ((Z -> Z) * range) :=
  let? o := record "a caliper" ["values"; "least"; "most"] [] j in
  let? values := by_vertex n "a caliper's values" (field o "values") in
  let? least := whole_number "least" (field o "least") in
  let? most := match field o "most" with
               | JNull => Ok None
               | j => let? most := whole_number "most" j in Ok (Some (inject_Z most))
               end in
  Ok (values, Range (Some (inject_Z least)) most).

Definition read_side (row_count n : Z) (what : string) (j : json) : result side_row :=
  let? o := record "a side" ["row"; "values"; "distance"] [] j in
  let? row := index row_count "a side's row" (field o "row") in
  let? values := by_vertex n "a side's values" (field o "values") in
  let? k := whole_number "a side's distance" (field o "distance") in
  Ok (Side_row row values k).

Definition read_block (row_count : Z) (what : string) (j : json) : result block :=
  let? o := record "a block" ["rows"; "metric"]
                   ["first"; "matrix"; "dimension"; "coordinates"; "divisor"; "rounding"; "cost";
                    "strata"; "calipers"; "longest"; "sides"; "named"] j in
  let? own_rows := list_of (index row_count) "a block's rows" (field o "rows") in
  let n := size own_rows in
  let? first := optional (index (n + 1)) o "first" in
  let? how := read_metric n first o in
  let? cost := number "cost" (field_or (JInteger 1) o "cost") in
  let? strata := optional (by_vertex n) o "strata" in
  let? calipers := list_of (read_caliper n) "calipers" (list_field o "calipers") in
  let? longest := optional number o "longest" in
  let? sides := list_of (read_side row_count n) "sides" (list_field o "sides") in
  require distinct (append own_rows (convert side_index sides)) else "a block names a row twice";
  require match lookup o "named" with None | Some (JBool _) => true | _ => false end
    else "named must be true or false";
  let calipers := match strata with
                  | Some stratum => (stratum, Range (Some 0) (Some 0)) :: calipers
                  | None => calipers
                  end in
  let t := tabulate 0%Z own_rows in
  Ok (Block n (get t) first how cost calipers longest sides).
