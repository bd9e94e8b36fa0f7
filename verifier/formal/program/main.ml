(* The command oddcheck-proved. It reads the bytes, calls the extracted [Proved.check], and prints
   the result. It exits with 0 only after the verdict is out, and with 1 only for a rejection. *)

let usage =
  "usage: oddcheck-proved CERT [--json] [--max-bytes N] [--max-digits N]\n\n\
   Check a certificate with the checker that is proved in Coq. CERT is a JSON file, or - for the\n\
   standard input. For gzip and --model, use oddcheck --proved.\n\n\
   exit codes: 0 the claim is proved, 1 rejected, 2 wrong usage, unreadable or unsupported"

exception Unusable of string

(* Text from a file can neither start another line nor steer the terminal. *)
let printable text =
  let plain c = c >= ' ' && c <= '~' in
  let show c = if plain c then String.make 1 c else Printf.sprintf "\\x%02x" (Char.code c) in
  let text = if String.length text > 500 then String.sub text 0 497 ^ "..." else text in
  String.concat "" (List.map show (List.of_seq (String.to_seq text)))

let write stream line =
  let line = line ^ "\n" in
  ignore (Unix.write_substring stream line 0 (String.length line))

let complain cause =
  try write Unix.stderr ("oddcheck-proved: " ^ printable cause) with Unix.Unix_error _ -> ()

(* The file in a buffer that may be longer, and its length. *)
let read_bytes path most =
  let too_long () =
    raise (Unusable (Printf.sprintf "%s: the file holds more than %d bytes (raise --max-bytes)" path most))
  in
  let rec fill file buffer length =
    if length > most then too_long ()
    else if length = Bytes.length buffer then fill file (Bytes.extend buffer 0 length) length
    else
      match Unix.read file buffer length (Bytes.length buffer - length) with
      | 0 -> (buffer, length)
      | count -> fill file buffer (length + count)
  in
  try
    let file = if path = "-" then Unix.stdin else Unix.openfile path [ O_RDONLY ] 0 in
    let size = (Unix.fstat file).st_size in
    if size > most then too_long () else fill file (Bytes.create (size + 65536)) 0
  with Unix.Unix_error (error, _, _) ->
    raise (Unusable (path ^ ": cannot read: " ^ Unix.error_message error))

(* 12, or 0.3 where a decimal is exact, and 1/3 otherwise. *)
let spell_exact (exact : Q.t) =
  let places = Z.numbits exact.den in
  let scaled, rest = Z.div_rem (Z.mul (Z.abs exact.num) (Z.pow (Z.of_int 10) places)) exact.den in
  if Z.equal exact.den Z.one || Z.sign rest <> 0 then Q.to_string exact
  else
    let digits = Z.to_string scaled in
    let digits = String.make (max 0 (places + 1 - String.length digits)) '0' ^ digits in
    let point = String.length digits - places in
    let rec last i = if digits.[i] = '0' then last (i - 1) else i in
    let after = String.sub digits point (last (String.length digits - 1) + 1 - point) in
    (if Q.sign exact < 0 then "-" else "") ^ String.sub digits 0 point ^ "." ^ after

let rational (number : Proved.q) = Q.make number.qnum number.qden
let spell number = spell_exact (rational number)

(* The key that oddcheck's JSON has at a limit: |objective - bound| / |objective|. *)
let gap : Proved.claim -> string = function
  | Limit (Some v, Some b) when Q.equal (rational v) (rational b) -> ", \"gap\": \"0\""
  | Limit (Some v, Some b) when Z.sign v.qnum <> 0 ->
      ", \"gap\": \"" ^ spell_exact Q.(abs ((rational v - rational b) / rational v)) ^ "\""
  | Limit _ -> ", \"gap\": null"
  | _ -> ""

let verdict json (claim : Proved.claim) =
  let status, objective, bound =
    match claim with
    | Optimal v -> ("optimal", Some (spell v), Some (spell v))
    | Infeasible -> ("infeasible", None, None)
    | Unbounded -> ("unbounded", None, None)
    | Limit (reached, bound) -> ("limit", Option.map spell reached, Option.map spell bound)
  in
  let quoted = function Some number -> "\"" ^ number ^ "\"" | None -> "null" in
  if json then
    Printf.sprintf
      "{\"status\": \"%s\", \"objective\": %s, \"bound\": %s, \"trust\": \"exact\", \"verified\": true, \
       \"rests_on\": {}, \"details\": {}, \"model_confirmed\": false%s}"
      status (quoted objective) (quoted bound) (gap claim)
  else
    let head = if claim = Limit (None, None) then "nothing, as this limit claims nothing" else status in
    let numbers =
      match (claim, objective) with
      | Limit _, _ ->
          [ "objective: " ^ Option.value objective ~default:"no point is claimed";
            "bound: " ^ Option.value bound ~default:"none is claimed" ]
      | _, Some v -> [ "objective: " ^ v ]
      | _, None -> []
    in
    String.concat "\n"
      ((("verified: " ^ head) :: numbers)
      @ [ "trust: exact";
          "model: the certificate's own copy, not compared with a file (use oddcheck --proved --model)" ])

let rejection why =
  Printf.sprintf
    "{\"status\": null, \"objective\": null, \"bound\": null, \"trust\": null, \"verified\": false, \
     \"reason\": \"%s\"}"
    (String.escaped (printable why))

let run () =
  let json = ref false and paths = ref [] and bytes = ref (1 lsl 30) and digits = ref 100_000 in
  let rec parse = function
    | [] -> ()
    | ("-h" | "--help") :: _ -> write Unix.stdout usage; exit 0
    | "--json" :: rest -> json := true; parse rest
    | (("--max-bytes" | "--max-digits") as flag) :: number :: rest ->
        (match int_of_string_opt number with
        | Some n when n > 0 -> (if flag = "--max-bytes" then bytes else digits) := n
        | _ -> raise (Unusable (flag ^ " must be a positive integer")));
        parse rest
    | flag :: _ when String.length flag > 1 && flag.[0] = '-' ->
        raise (Unusable (flag ^ " is unknown, or lacks its value; see --help"))
    | path :: rest -> paths := path :: !paths; parse rest
  in
  parse (List.tl (Array.to_list Sys.argv));
  let path = match !paths with [ path ] -> path | _ -> raise (Unusable "give one certificate; see --help") in
  let buffer, length = read_bytes path !bytes in
  let text_length = Uint63.of_int length in
  (* The buffer is longer than the text, so even the position [length] is inside it. *)
  let byte_at position = Bytes.unsafe_get buffer (Uint63.to_int_min position length) in
  match Proved.check (Z.of_int !digits) { text_length; byte_at } with
  | Ok claim -> write Unix.stdout (verdict !json claim); 0
  | Fail (Rejected, why) ->
      complain ("rejected: " ^ why);
      if !json then write Unix.stdout (rejection why);
      1
  | Fail (Unreadable, why) -> raise (Unusable (path ^ ": " ^ why))
  | Fail (Unsupported, why) -> raise (Unusable ("unsupported: " ^ why ^ "; nothing is proved"))

let () =
  (* Nearly all that is allocated for long stays alive, so collecting it early would be wasted. *)
  Gc.set { (Gc.get ()) with space_overhead = 200; major_heap_increment = 8; max_overhead = 1_000_000 };
  Sys.catch_break true;
  Sys.set_signal Sys.sigpipe Signal_ignore;
  let fail code cause = complain cause; code in
  exit
    (try run () with
    | Unusable cause -> fail 2 cause
    | Out_of_memory | Stack_overflow -> fail 2 "out of memory; nothing is proved"
    | Sys.Break -> fail 130 "interrupted; nothing is proved"
    | Unix.Unix_error (error, _, _) ->
        fail (if error = EPIPE then 141 else 2) ("cannot print the verdict: " ^ Unix.error_message error))
