/** The functions, macros and special forms that every Elixir module can call without an import. */
export const KERNEL_NAMES = new Set(
  `abs alias! and apply binary_part binary_slice binding bit_size byte_size case ceil cond dbg defexception
  defstruct destructure div elem exit floor for function_exported? get_and_update_in get_in hd if in inspect
  is_atom is_binary is_bitstring is_boolean is_exception is_float is_function is_integer is_list is_map
  is_map_key is_nil is_non_struct_map is_number is_pid is_port is_reference is_struct is_tuple length
  macro_exported? make_ref map_size match? max min node not or pop_in put_elem put_in quote raise receive rem
  reraise round self send spawn spawn_link spawn_monitor struct struct! super tap then throw tl to_charlist
  to_string to_timeout trunc try tuple_size unless update_in var! with`.split(/\s+/),
);
