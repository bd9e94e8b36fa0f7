(** From bytes to JSON, as RFC 8259 has it: UTF-8, and here with no repeated key. Each function
    takes a position, and returns what it read with the position after that. *)

From Coq Require Import Strings.Byte Uint63.
From Oddcheck Require Export Characters Sorting.
Local Open Scope uint63_scope.

(** The bytes at the positions from 0 to [text_length - 1]. *)
Record text := Text { text_length : int; byte_at : int -> byte }.

(** Lists are kept as they are gathered, last item first. The next pass turns them round again. *)
Inductive json :=
  | JNull
  | JBool (b : bool)
  | JInteger (n : Z)
  | JLongInteger                 (* of more than 18 digits; no certificate can use its value *)
  | JDecimal (spelling : string) (* a number with a point or an exponent *)
  | JString (s : string)         (* in UTF-8, with the escapes undone *)
  | JArray (backwards : list json)
  | JObject (backwards : list (string * json)).

(** Most numbers of a large certificate are 0 or 1, and share their memory. *)
Definition json_zero : json := JInteger 0.
Definition json_one : json := JInteger 1.
Definition json_integer (n : Z) : json :=
  if (n =? 0)%Z then json_zero else if (n =? 1)%Z then json_one else JInteger n.

Section Reader.
Variable t : text.

(** A zero byte is valid nowhere, so it can stand for the end. *)
Definition peek (i : int) : byte := if i <? text_length t then byte_at t i else x00.

Definition unreadable {A} (position : int) (why : string) : result A :=
  let? line := loop (fun '(i, line) =>
    if position <=? i then Done (Ok line)
    else Again (i + 1, match peek i with x0a => line + 1 | _ => line end)) (0, 1) in
  Fail Unreadable ("line " ++ spell (to_Z line) ++ ": " ++ why).

Definition invalid {A} (i : int) (why : string) : result A :=
  unreadable i ("not valid JSON: " ++ why).

Definition is_space (b : byte) : bool :=
  match b with x20 | x09 | x0a | x0d => true | _ => false end.

Definition skip (skipped : byte -> bool) (i : int) : result int :=
  loop (fun i => if skipped (peek i) then Again (i + 1) else Done (Ok i)) i.

Definition skip_space (i : int) : result int :=
  if is_space (peek i) then skip is_space (i + 1) else Ok i.

Fixpoint starts_with (word : list byte) (i : int) : option int :=
  match word with
  | [] => Some i
  | b :: rest => if Byte.eqb (peek i) b then starts_with rest (i + 1) else None
  end.

Definition read_word (word : list byte) (meaning : json) (i : int) : result (json * int) :=
  match starts_with word i with
  | Some i => Ok (meaning, i)
  | None => invalid i "expected a value"
  end.

(** * Numbers *)

Definition is_digit (b : byte) : bool := byte_in "0" "9" b.

Definition skip_digits (i : int) : result int :=
  if is_digit (peek i) then skip is_digit i else invalid i "expected a digit".

(** Up to [room] digits. Eighteen of them stay below 2^63. *)
Fixpoint short_digits (room : nat) (i n : int) : int * int :=
  match room, digit (peek i) with
  | S room, Some d => short_digits room (i + 1) (10 * n + d)
  | _, _ => (n, i)
  end.

Definition spelling (start stop : int) : result string :=
  loop (fun '(i, bytes) => if i <=? start then Done (Ok (string_of_list_byte bytes))
                           else Again (i - 1, peek (i - 1) :: bytes)) (stop, []).

(** A number that goes on after its first digits, which end at [short]. *)
Definition read_long_number (start short : int) : result (json * int) :=
  let? point := if is_digit (peek short) then skip_digits short else Ok short in
  let? exponent := match peek point with "."%byte => skip_digits (point + 1) | _ => Ok point end in
  let? stop := match peek exponent with
               | "e" | "E" => match peek (exponent + 1) with
                              | "+" | "-" => skip_digits (exponent + 2)
                              | _ => skip_digits (exponent + 1)
                              end
               | _ => Ok exponent
               end%byte in
  if stop =? point then Ok (JLongInteger, stop)
  else let? s := spelling start stop in Ok (JDecimal s, stop).

Definition read_number (negative : bool) (start : int) : result (json * int) :=
  let first := if negative then start + 1 else start in
  let '(n, short) := short_digits 18 first 0 in
  if short =? first then invalid start "expected a value" else
  if (first + 1 <? short) && Byte.eqb (peek first) "0" then invalid start "a leading zero" else
  match peek short with
  | "." | "e" | "E" | "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9" =>
      read_long_number start short
  | _ => Ok (json_integer (if negative then Z.opp (to_Z n) else to_Z n), short)
  end%byte.

(** * Strings *)

(** The four digits of an escape [\uXXXX] that starts at [i]. *)
Definition code_unit (i : int) : option Z :=
  match peek i, peek (i + 1), map (fun k => hex_digit (peek (i + k))) [5; 4; 3; 2] with
  | "\"%byte, "u"%byte, [Some a; Some b; Some c; Some d] => Some (horner 16 [a; b; c; d])
  | _, _, _ => None
  end.

Definition read_escape (i : int) : result (list byte * int) :=
  let simple b := Ok ([b], i + 2) in
  match peek (i + 1) with
  | """" => simple x22 | "\" => simple x5c | "/" => simple x2f | "b" => simple x08
  | "f" => simple x0c | "n" => simple x0a | "r" => simple x0d | "t" => simple x09
  | _ => match code_unit i, code_unit (i + 6) with
         | None, _ => invalid i "an unknown escape"
         | Some high, Some low =>
             if ((high / 0x400 =? 0x36) && (low / 0x400 =? 0x37))%Z  (* a surrogate pair *)
             then Ok (utf8 (0x10000 + high mod 0x400 * 0x400 + low mod 0x400), i + 12)
             else Ok (utf8 high, i + 6)
         | Some unit, None => Ok (utf8 unit, i + 6)
         end
  end%byte.

Fixpoint read_followers (allowed : list (byte * byte)) (i : int) : result (list byte * int) :=
  match allowed with
  | [] => Ok ([], i)
  | (first, last) :: allowed =>
      if byte_in first last (peek i)
      then let? (bytes, stop) := read_followers allowed (i + 1) in Ok (peek i :: bytes, stop)
      else unreadable i "the text is not valid UTF-8"
  end.

(** A character that is not plain ASCII. *)
Definition read_special (i : int) : result (list byte * int) :=
  match peek i, utf8_followers (peek i) with
  | "\"%byte, _ => read_escape i
  | b, Some allowed => let? (bytes, stop) := read_followers allowed (i + 1) in Ok (b :: bytes, stop)
  | b, None => if byte_in x00 x1f b then invalid i "a string does not end"
               else unreadable i "the text is not valid UTF-8"
  end.

(** From the position after the opening quote. *)
Definition read_string (start : int) : result (string * int) :=
  loop (fun '(i, bytes) =>
    let b := peek i in
    if Byte.eqb b """" then Done (Ok (string_of_list_byte (rev' bytes), i + 1))
    else if byte_in x20 x7f b && negb (Byte.eqb b "\") then Again (i + 1, b :: bytes)
    else match read_special i with
         | Ok (character, i) => Again (i, rev_append character bytes)
         | Fail kind why => Done (Fail kind why)
         end) (start, []).

(** * Arrays and objects *)

(** Items with commas between them, from the position after the opening bracket. *)
Definition read_items {A} (read : int -> result (A * int)) (closing : byte) (start : int)
    : result (list A * int) :=
  let? start := skip_space start in
  if Byte.eqb (peek start) closing then Ok ([], start + 1) else
  loop (fun '(i, items) =>
    match read i with
    | Fail kind why => Done (Fail kind why)
    | Ok (item, i) =>
        if Byte.eqb (peek i) "," then Again (i + 1, item :: items) else
        match skip_space i with
        | Fail kind why => Done (Fail kind why)
        | Ok i => if Byte.eqb (peek i) "," then Again (i + 1, item :: items)
                  else if Byte.eqb (peek i) closing then Done (Ok (item :: items, i + 1))
                  else Done (invalid i "expected a comma or a closing bracket")
        end
    end) (start, []).

Definition expect (b : byte) (what : string) (i : int) : result int :=
  let? i := skip_space i in
  if Byte.eqb (peek i) b then Ok (i + 1) else invalid i ("expected " ++ what).

Definition read_member (read : int -> result (json * int)) (i : int)
    : result (string * json * int) :=
  let? i := expect """" "a key" i in
  let? (key, i) := read_string i in
  let? i := expect ":" "a colon" i in
  let? (content, i) := read i in
  Ok (key, content, i).

(** [depth] is the number of arrays and objects that may still open. *)
Fixpoint read_value (depth : nat) (i : int) : result (json * int) :=
  let? i := skip_space i in
  match peek i, depth with
  | ("[" | "{"), O => unreadable i "the JSON is nested deeper than 64"
  | "[", S depth =>
      let? (items, i) := read_items (read_value depth) "]" (i + 1) in Ok (JArray items, i)
  | "{", S depth =>
      let? (members, i) := read_items (read_member (read_value depth)) "}" (i + 1) in
      if distinct (convert (fun member => string_code (fst member)) members)
      then Ok (JObject members, i) else unreadable i "an object repeats a key"
  | """", _ => let? (s, i) := read_string (i + 1) in Ok (JString s, i)
  | "n", _ => read_word ["n"; "u"; "l"; "l"] JNull i
  | "t", _ => read_word ["t"; "r"; "u"; "e"] (JBool true) i
  | "f", _ => read_word ["f"; "a"; "l"; "s"; "e"] (JBool false) i
  | "-", _ => read_number true i
  | _, _ => read_number false i
  end%byte.

(** The whole text, after a byte-order mark if there is one. *)
Definition read_json : result json :=
  if starts_with [x1f; x8b] 0
  then Fail Unreadable "this is packed with gzip: unpack it, or use oddcheck --proved" else
  let start := match starts_with [xef; xbb; xbf] 0 with Some i => i | None => 0 end in
  let? (data, i) := read_value 64 start in
  let? i := skip_space i in
  if i <? text_length t then invalid i "more follows the end" else Ok data.

End Reader.
