// Written by bench/fitting/fit_names.py. Each line has a name, and the percent of packages that give it each type.
// `*` stands for any words, and `()` marks the result of a function.

export const NAME_COUNTS = `
*_1() int 20 tuple 20
*_a Any 22
*_access() bool 44
*_action Callable 25 str 25 Any 12 bool 12
*_action() str 17 bool 16
*_actions() list 17
*_active() bool 71
*_adapter() tuple 22
*_add() bool 37
*_addr str 28 tuple 25
*_addr() str 42 tuple 27
*_address str 25 tuple 22 int 12
*_address() bool 24 str 22 tuple 18
*_after bool 19
*_after()
*_age int 64
*_agent() str 48
*_alias str 24 bool 21
*_alias() Callable 25 bool 19
*_aliases bool 28 list 20 dict 12
*_aliases() list 22 dict 18 tuple 12
*_all bool 74
*_all() list 21
*_allowed() bool 60
*_alpha() float 25 str 12 tuple 12
*_and() Any 12 Iterator 12
*_annotation() bool 23 tuple 15
*_annotations() dict 23 list 22
*_any() Any 13 bool 12
*_api() Any 12 dict 12 tuple 12
*_app Callable 20 bool 20
*_app() Any 16
*_application() Iterator 12 tuple 12
*_arg Any 27 str 27
*_arg() str 34 tuple 12
*_args list 14 Sequence 13 tuple 13
*_args() list 19 tuple 19 dict 12 str 12
*_argument bool 38 str 25 list 12
*_argument() Any 25 str 12
*_arguments() tuple 20 dict 17 list 12
*_array bool 29 bytes 17
*_array() list 20 bool 16
*_as() Any 23 bool 15
*_assign() Any 27 tuple 12
*_assignment() bool 44
*_ast()
*_async() Any 23 bool 13
*_at datetime 18 int 17 float 15
*_at() tuple 12
*_attr str 41 bool 22
*_attr() bool 26 str 21
*_attribute() str 16 bool 13 Any 12
*_attributes dict 35 bool 31
*_attributes() dict 24
*_attrs dict 32 bool 30
*_attrs() dict 33
*_auth() str 17 bool 14
*_available() bool 86
*_b Any 22 float 22
*_backend() str 23
*_background bool 50 str 12
*_bar bool 49 str 17
*_base str 20 bool 12
*_base() list 18 bool 14
*_batch() list 22 bool 20
*_before int 16 Callable 14 Any 12
*_before() bool 27
*_between() bool 25 Iterator 12 int 12 str 12
*_binary() str 25 bytes 18 tuple 15 bool 12
*_bits() int 31 list 19 Iterator 12 set 12 str 12
*_blob() str 22 bool 21
*_block() bool 17 str 16
*_blocks() dict 35 Iterable 12
*_body bool 18 str 13 Any 12
*_body() str 18 bool 17
*_bool() bool 60 Any 12
*_boolean() bool 71
*_bound() tuple 25 Callable 12 bool 12 float 12 int 12
*_bounds() tuple 28 Any 12
*_bracket() bool 17
*_branch() bool 26
*_break() bool 44 set 12
*_buffer int 27 float 12
*_buffer()
*_builder() Callable 22 Iterator 17 Any 15
*_by str 40
*_by() bool 26
*_byte() int 45 bytes 23 bool 14
*_bytes int 40 bytes 30 bool 13
*_bytes() bytes 60 int 12
*_cache bool 54 dict 12
*_cache() bool 17 tuple 15 dict 12
*_cached() list 15
*_call bool 44 Callable 28
*_call() Any 16 str 13
*_callable() Any 20
*_callback Callable 81
*_callback() Callable 26 Any 12
*_candidates() list 46 Iterator 23 tuple 15
*_case() str 42
*_cb Callable 89
*_cert str 33
*_certs str 42
*_chain() bool 27 list 27
*_changed() bool 62 str 12
*_changes() list 16 Iterator 13
*_channel() Callable 12
*_char str 72
*_char() str 44 bool 18
*_characters() str 62 list 19
*_chars str 36 int 27
*_chars() str 45 set 19
*_check bool 56
*_check() bool 26 tuple 18
*_checksum() str 38
*_child()
*_children bool 38 list 25 str 12
*_children() list 23 bool 17 Iterator 14
*_choices() list 36
*_chunk() bytes 46 tuple 23
*_chunks() list 20 tuple 19
*_class type 73
*_class() type 46 bool 13
*_classes dict 22
*_classes() Iterable 22 list 22
*_clean() bool 25 Any 12 Path 12 bytes 12 int 12 str 12
*_client
*_client() bool 14
*_close bool 75
*_close() bool 18
*_closed() bool 80
*_cls type 79
*_cls() type 32
*_cmd list 25 str 25 bool 12 bytes 12
*_cmd() list 35 tuple 19
*_code int 66 str 17
*_code() str 39 int 33
*_col int 40
*_collection() bool 26
*_color bool 34 str 24 int 12
*_color() str 38 bool 23
*_colors() bool 25 list 12 str 12
*_column int 46
*_column() int 30
*_columns list 25 int 19 Sequence 14 bool 13
*_columns() list 27 str 16
*_command str 38 bool 31
*_command() str 21
*_commands() list 24 bool 16 dict 12
*_comment str 37 bool 29
*_comment() str 34 bool 26
*_comments bool 72
*_comments() bytes 18 list 13
*_compare() bool 27
*_complete() bool 47
*_completed() Any 38 int 12
*_completions() list 38 Iterable 23 Iterator 12
*_components() tuple 25 bool 12 dict 12
*_condition() bool 35
*_config bool 16 dict 16
*_config() dict 17
*_configuration()
*_conflict() bool 31 tuple 19 str 12
*_connect()
*_connected() bool 90
*_connection bool 18 Any 12
*_connection() bool 13 tuple 12
*_connections() bool 22 int 22 list 22
*_console() bool 21 str 12 tuple 12
*_constraint() str 22
*_constraints() list 22 bool 17
*_container() bool 26
*_content str 19
*_content() str 18 bytes 13
*_contents() list 30
*_context str 12
*_context()
*_continue() bool 44 float 12 list 12 set 12
*_control() int 12 list 12 str 12
*_cookie() bool 27 str 13
*_coords() tuple 29 Sequence 19 Iterator 12
*_copy() bool 21 Any 12
*_coroutine() Any 36 bool 33
*_count int 81
*_count() int 80
*_create()
*_credentials() str 27 tuple 18
*_ctx Any 12
*_current() bool 25 Any 12 list 12 set 12
*_cursor() str 26 bool 17
*_data bytes 22 dict 15
*_data() tuple 15
*_date datetime 23 str 23 bool 12
*_date() str 32 datetime 24
*_datetime() datetime 53 str 28
*_decode() str 25 bytes 21
*_decorator() Callable 38 bool 15 str 13
*_def() bool 17
*_default bool 34 Any 19 str 12
*_default() bool 21 str 21 Any 16
*_defaults bool 86
*_defaults() dict 27 list 14
*_definition() str 25 bool 15
*_delay float 59 int 12
*_delete() bool 25
*_dependencies bool 31 Sequence 28 set 13
*_dependencies() list 33 Iterator 20 set 14
*_depth int 79
*_depth() int 64 bool 14
*_description str 51 bool 20
*_description() str 54
*_details bool 33 dict 25
*_details() str 46 dict 12
*_dict dict 63
*_dict() dict 55
*_dicts() dict 29 Any 12 list 12
*_diff() str 16 tuple 13 list 12
*_digits int 81
*_dir str 33 Path 19
*_dir() str 28 bool 27 Path 16
*_direction bool 30 str 20
*_directories bool 50 list 25 set 12
*_directory bool 27 str 23 Path 15
*_directory() str 24 list 12
*_dirs Sequence 25 Iterable 22 list 16
*_dirs() list 53 set 14
*_display str 33 bool 27 Callable 12 dict 12
*_display() str 45 list 18
*_distance() int 62 float 12
*_doc str 33 bool 13
*_doc() str 23
*_docstring() str 46 bool 19
*_document() Callable 15
*_domain() str 51 bool 29
*_done() bool 55
*_duration int 29 timedelta 22
*_duration() float 18
*_editor() str 43
*_element bool 15 Callable 12
*_element() Any 19 bool 13
*_elements Sequence 22 int 22
*_elements() Iterator 20 bool 12 tuple 12
*_email() str 38 tuple 21 int 12
*_empty bool 88
*_empty() bool 78
*_enabled bool 90
*_enabled() bool 85
*_encode() bytes 48 str 33
*_encoding str 61
*_encoding() str 50
*_end int 30 str 24 bool 19
*_end() int 32 tuple 12
*_engine() str 28
*_entries() list 32 Iterator 20
*_entry() bool 19 str 17
*_enum() Any 19 str 18 bool 16
*_env dict 32 bool 17 str 16
*_env() dict 20 Iterator 14
*_environment() Iterator 16 dict 15
*_eof() bool 76
*_equal() bool 68
*_error bool 43 Callable 21
*_error() bool 17 str 16
*_errors bool 57 int 15
*_errors() list 36 Iterator 13
*_escape() str 58 tuple 13
*_event Any 14
*_event() Any 13
*_events list 38 bool 35 Any 12
*_events() list 30 int 14
*_exception bool 31 type 15
*_exception() str 17 bool 15
*_exceptions bool 45 tuple 24
*_exceptions() Iterator 25 Callable 20 tuple 17
*_executable() str 44 Path 12
*_execute() int 15
*_executor() tuple 12
*_exists bool 83
*_exists() bool 64
*_expired() bool 78
*_expr bool 18 str 12
*_expr() str 20 Any 15
*_expression str 29 bool 25
*_expression() bool 26 str 12
*_expressions() list 26 int 21 str 14 Sequence 12
*_extension() str 29 bool 25
*_factor int 54 float 38
*_factor() Any 12 Iterator 12
*_factory Callable 50 type 12
*_factory() Callable 30
*_failed() bool 27 Any 18
*_failure() bool 29
*_fallback() tuple 17
*_fd int 50 bool 25
*_field str 26 bool 25
*_field() Any 20 str 20
*_fields list 19 dict 16 bool 13
*_fields() tuple 20 list 18 dict 14
*_file str 31 Path 15
*_file()
*_filename str 72
*_filename() str 54
*_files bool 28 list 24 Iterable 12
*_files() list 23 Iterator 16 Iterable 12
*_filter Callable 31
*_filter() bool 17
*_filters dict 33 Sequence 19 list 14
*_filters() bool 21 list 17 bytes 12 tuple 12
*_first bool 70 str 20
*_first() list 25 Iterable 12 bool 12 dict 12
*_flag bool 44 str 33
*_flag() bool 57
*_flags int 38 list 18 str 12
*_flags() tuple 18 int 16 str 15 list 12
*_float() float 57
*_fn Callable 93
*_fn() Callable 18
*_folder str 31 Path 20 Any 12
*_for str 33
*_for() str 16
*_form()
*_format str 77
*_format() str 52
*_formatter()
*_fragment() str 31 bytes 12 type 12
*_frame() str 17
*_frames() int 23 Iterator 17 list 13
*_from str 33 tuple 12
*_from() str 19 tuple 12
*_func Callable 87
*_func() Callable 28 Any 18 bool 14 str 13
*_function Callable 57
*_function() bool 26 Callable 12
*_future() bool 19
*_generator() Iterator 17 bool 13
*_generic() bool 19
*_get() Any 20 tuple 12
*_group str 30 bool 16
*_group() bool 14 str 12
*_groups bool 29 list 23 tuple 15 Sequence 12
*_groups() list 22 tuple 17 Iterator 16 bool 12
*_handle bool 23 int 15
*_handle() int 19 str 13
*_handler Callable 18 str 15 bool 12
*_handler() bool 17 Callable 16
*_handlers list 32 bool 27 Sequence 18
*_handlers() list 38 bool 33 dict 12
*_hash str 35 bytes 20 bool 17
*_hash() str 48 bytes 17
*_head() str 29
*_header bool 35 str 24 bytes 12
*_header() str 26 tuple 23 bytes 12
*_headers dict 25 Iterable 21 list 13
*_headers() dict 31 list 30
*_height int 54 float 35
*_help() str 44
*_helper() Any 22 bool 18 list 18
*_hex() str 46 bytes 15
*_hint str 35 bool 33
*_history bool 57
*_history() bool 12
*_hook() Callable 18
*_host str 67 int 12
*_host() str 36 tuple 24
*_hostname str 67
*_html() str 72
*_id str 40 int 32
*_id() str 40 int 22
*_identifier str 33
*_identifier() str 38
*_identity() bool 18 bytes 14
*_ids list 27 Sequence 19 set 18
*_ids() list 48 set 15
*_idx int 70
*_if() Callable 12 dict 12 set 12
*_image() str 24
*_impl() tuple 19
*_import() Any 18 bool 13
*_in str 35 int 18
*_in() bool 19
*_indent() int 39 str 29
*_index int 69 bool 15
*_index() int 35 str 13
*_indexes() list 44 dict 12
*_indices() tuple 23 list 20 dict 12
*_info tuple 15 dict 13
*_info() str 16 dict 13 tuple 13
*_information() tuple 24
*_infos() list 33 tuple 22
*_init bool 44 Callable 22
*_init() bool 25 Any 12 Callable 12
*_inline() bool 44 str 14
*_inner() bool 22 Any 19 tuple 17
*_input bool 30 str 21
*_input() tuple 15 str 13
*_insert() bool 39 Any 13
*_install()
*_installed() bool 55
*_instance
*_instance()
*_int bool 38 int 25 type 12
*_int() int 59 bool 12
*_integer() int 42 bool 29
*_internal() Any 18 str 18 tuple 16 bool 14
*_interval float 58 int 19
*_interval() float 41 int 12
*_into() int 27
*_ip() str 50 bool 20
*_item bool 15 tuple 15
*_item() str 20 Any 16
*_items int 25 list 21 Iterable 13 Sequence 12 bool 12
*_items() list 35 Iterator 13
*_iter() Iterator 47 Iterable 14
*_iterable() bool 43 Iterable 16
*_join() str 36
*_json bool 36 str 27 dict 18
*_json() str 28 dict 15 Any 13
*_key str 46
*_key() tuple 28 str 24
*_keys list 19 bool 18 Sequence 15 Iterable 13
*_keys() list 27 set 16
*_keywords() bool 33 str 22
*_kwargs dict 68 Mapping 13
*_kwargs() dict 49
*_label str 67
*_label() str 45
*_labels bool 28 Iterable 16 list 12
*_labels() list 19 bool 14
*_language() str 49
*_last() Any 17 int 17 Iterable 12
*_layout() list 24 bool 13 str 12
*_left int 45 bool 16
*_left() tuple 19 int 13
*_len int 84
*_len() int 58 bool 17
*_length int 83
*_length() int 59
*_level int 57 str 25
*_level() int 57
*_like() bool 45
*_limit int 68 bool 16
*_limit() int 21 bool 17 float 12
*_limits() tuple 36 int 18
*_line bool 24 str 19 int 16
*_line() str 25 bool 15
*_lines int 33 list 20 Sequence 13 Iterable 12
*_lines() list 30 str 14
*_link() str 36
*_links() list 32
*_list list 42
*_list() list 41
*_literal() bool 21 str 12
*_load() bool 15
*_loader Callable 12 Iterable 12
*_loader() Callable 15
*_local() str 25 bool 17
*_locale() str 25 Iterator 12 dict 12
*_location bool 24 str 14
*_location() str 32 tuple 21
*_lock bool 22
*_lock() Any 13 bool 12
*_log() bool 24 str 18
*_logger()
*_lookup() dict 20
*_loop bool 12
*_loop()
*_manager
*_manager() Iterator 12
*_many() tuple 25 list 17
*_map dict 34 Mapping 18
*_map() dict 33
*_mapping() dict 27 bool 15 bytes 12
*_markdown() str 76
*_marker() str 20 bool 15 bytes 14
*_mask bool 33 int 22
*_mask() int 24 str 22
*_match bool 39 str 18
*_match() bool 41 str 14
*_matches() bool 59 dict 15
*_max float 35 int 21 bool 18
*_member() bool 53
*_members() dict 20 tuple 18
*_merge() list 40 bool 16 dict 12
*_message str 65 bool 14
*_message() str 48
*_messages bool 49 list 28
*_messages() tuple 22 list 21
*_meta bool 31 dict 22
*_meta() dict 12
*_metadata bool 33 dict 18
*_metadata() dict 18 Any 12
*_method str 29 bool 17 Callable 15
*_method() Callable 27 str 17
*_methods Iterable 27 bool 27 Sequence 18
*_methods() Callable 23 Iterable 15 Iterator 15
*_missing bool 76
*_mode str 29 bool 23 int 14
*_mode() str 23 int 17 bool 13
*_model() str 20
*_modified datetime 25 bool 12 float 12 int 12
*_modified() bool 51
*_module str 43 bool 15
*_module() str 15 Any 12
*_modules dict 38 Sequence 16
*_modules() list 27 tuple 18 Iterator 14
*_msg str 80
*_msg() str 47
*_name str 90
*_name() str 62
*_named() bool 38 bytes 12 str 12
*_names list 31 Sequence 16 set 13
*_names() list 45
*_namespace str 46
*_namespace() str 14 dict 12
*_newline() bool 25 int 25 str 15 bytes 12
*_next() tuple 21
*_node
*_node() tuple 15
*_nodes list 46 int 21
*_nodes() list 27 Iterator 14
*_none bool 79 str 12
*_none() bool 20 Any 18 bytes 14
*_null() bool 34 Any 12 Callable 12
*_num int 77
*_number int 75
*_number() int 41 str 17
*_numbers bool 41 list 14
*_numbers() list 23 Iterable 22
*_obj Any 13
*_obj() Any 13
*_object Any 15
*_object() Any 16
*_objects() list 20 Iterator 15
*_of() bool 15 str 12
*_offset int 57 float 15
*_offset() int 48
*_ok bool 88
*_on str 20 int 14
*_on() bool 17
*_once() Callable 16 bool 12 int 12 str 12
*_one() Any 22
*_only bool 92
*_only() bool 41
*_op str 16
*_op() Any 20 list 14 str 13
*_open() bool 50 int 12
*_operation() str 24
*_operator() bool 42 Callable 12 tuple 12
*_option str 34 bool 12
*_option() bool 22 Any 15
*_optional() Any 30 tuple 23 bool 20
*_options dict 27
*_options() dict 22 list 19
*_opts Sequence 22 dict 12
*_opts() dict 25
*_order bool 21 Sequence 16 int 14 list 12
*_order() tuple 22 int 14 str 12
*_origin bool 18 str 17
*_origin() bool 16 Any 12
*_out() bool 62 list 12
*_output bool 45 str 14
*_output() str 25 tuple 16 bool 15
*_overlap() bool 59 str 12
*_override str 41 Callable 19 dict 12
*_overrides() dict 25 list 15 Any 12
*_owner() bool 38 tuple 12
*_package() bool 22 tuple 16
*_page bool 29 int 23
*_page() str 18
*_pages() Iterator 23 int 18
*_pair() tuple 44 bool 12 int 12 str 12
*_param() str 34 bool 27 float 12
*_parameter()
*_parameters list 21 dict 20 bool 12
*_parameters() dict 34 tuple 14 list 13
*_params dict 25 bool 12
*_params() dict 17 tuple 15
*_parent bool 17
*_parent() bool 16
*_parents() Iterator 32 list 14
*_parse()
*_parser
*_parser()
*_part str 36 bool 19
*_part() str 36 bool 14
*_partial() Any 20 tuple 20 bool 12
*_parts list 56 int 22
*_parts() tuple 32 list 17
*_password str 58 bool 16 bytes 13
*_password() bytes 33 str 32 bool 14
*_patch() bool 12 tuple 12
*_path str 48 Path 14
*_path() str 45 Path 13
*_paths Sequence 32 list 21 Iterable 16 Callable 12
*_paths() list 39 Iterator 14
*_pattern str 45
*_pattern() str 26 bool 15
*_patterns list 23 Iterable 22 Sequence 18
*_patterns() list 42 tuple 22
*_payload dict 25 Any 14 bool 14
*_payload() dict 27 str 22 bytes 17
*_period int 40 float 31
*_permissions() bool 16
*_pipeline() bool 21
*_plugins() list 25 tuple 19 Iterable 12 bool 12 dict 12
*_point Sequence 14 int 13 float 12 tuple 12
*_point() bool 22 tuple 20
*_points bool 22 Iterable 15 list 15
*_points() list 23 tuple 21 dict 17
*_policy
*_policy() str 22 int 14
*_port int 68 bool 27
*_port() int 40 str 22 tuple 17
*_pos int 52 tuple 12
*_pos() int 38 Any 15 tuple 13 list 12
*_position int 49 bool 12
*_position() int 36 bool 15
*_prefix str 66
*_prefix() str 62
*_private() bool 35 tuple 14
*_process() tuple 17 bool 16
*_profile() list 20
*_project() bool 22
*_prompt() str 19
*_properties() dict 30 list 12 tuple 12
*_property() Any 30 bool 22
*_protocol str 50 bool 17
*_protocol() str 27
*_provider Callable 17
*_provider()
*_proxy() tuple 24 Any 20
*_public() bool 33 tuple 14
*_py() bool 22 Iterator 15
*_python() bool 22 str 19 Any 15
*_query bool 23 str 14
*_query() str 22
*_queue int 25 list 12
*_queue() list 13
*_quote str 49 bool 18
*_quote() str 47 bool 19 tuple 18
*_quotes() str 39 bool 25
*_range tuple 29 str 24
*_range() tuple 37
*_ranges Sequence 22 str 15
*_ranges() list 38 str 15
*_ratio() float 43 tuple 25
*_raw bool 34 str 16
*_raw() str 32 bytes 13
*_re() str 33 bool 22
*_read bool 38 int 38 Callable 12
*_read() bytes 28 bool 22
*_readable() bool 33 str 29 list 12
*_reader() bool 20
*_ready() bool 40 str 20
*_reason str 56
*_reason() str 75 bool 12
*_record() bool 29 dict 12
*_records() dict 21 bool 13
*_recursive() str 18 Iterator 13 list 13
*_ref
*_ref() tuple 18
*_reference
*_reference() tuple 21
*_references() Iterable 12 bool 12 list 12 str 12 tuple 12
*_refs() list 16 set 15 dict 12
*_regex bool 31 str 14
*_regex()
*_registry()
*_relative() bool 25 dict 12
*_remove set 25 Callable 19 Sequence 12 bool 12 tuple 12
*_remove() bool 25 Any 12 bytes 12
*_replace() str 25 Any 19 bool 19
*_replacement() str 25 bytes 12 tuple 12
*_reply() dict 33
*_repo() bool 31
*_report() str 17
*_repr() str 77
*_request bool 38 Callable 14
*_request() bool 14
*_requests int 33 bool 25 list 16
*_required bool 79
*_required() bool 77
*_resolution() bool 29 str 12
*_resolver Callable 40
*_resolver() Callable 18 tuple 12
*_resource str 33
*_resource()
*_resources() tuple 26
*_response bool 24 Callable 20
*_response()
*_result bool 22
*_result() Any 18 tuple 12
*_results() list 19 bool 16
*_retry() bool 42 Mapping 17 int 12
*_return bool 44
*_return() bool 25 Callable 20
*_rgb() tuple 45
*_right() int 18 str 18 tuple 17
*_root bool 28 Path 22 str 20
*_root() bool 26 str 24 Path 15
*_row int 42 Sequence 16
*_row() int 13 str 13
*_rows() list 48
*_rule() bool 18 str 14
*_rules list 40 bool 20
*_rules() list 46 Iterator 12
*_run bool 62 Callable 23
*_run() bool 23 Any 15 int 15
*_runner() bool 15
*_running() bool 77 Iterator 14
*_safe() str 48 bool 23
*_scalar() Any 24 float 18
*_scale float 33 bool 16 int 12
*_scale() int 33 float 19
*_scan() Callable 12 Iterable 12 int 12
*_schema str 22 Any 17 dict 12
*_schema() Any 12 dict 12
*_scope
*_scope() Iterator 15 bool 12
*_score() int 36 float 17 tuple 17
*_script str 30 Path 15 bool 15
*_script() bool 18 str 13
*_search() Iterator 12 list 12 tuple 12
*_seconds int 42 float 29
*_seconds() float 33 str 17
*_secret() str 25 bytes 22 bool 13
*_section() str 23 bool 14
*_sections() list 28 Iterator 22
*_segment() bool 20 bytes 15 tuple 12
*_segments() list 38
*_select() bool 28 list 15
*_selection() bool 15
*_selector() str 17
*_self bool 52
*_self()
*_sensitive bool 92
*_sequence() int 19 str 19 bool 16
*_server() tuple 29
*_session bool 24
*_session() Iterator 14
*_set set 18
*_set() bool 22 set 17
*_settings dict 35
*_settings() dict 28 Iterator 15
*_shape() tuple 22 str 19 Any 12
*_short() str 30 bool 20 int 17
*_side bool 42 Any 12
*_signature() tuple 20 bool 12
*_simple() bool 22
*_size int 76
*_size() int 55 tuple 13
*_slice Any 12 int 12
*_slice() str 16 bool 12
*_socket()
*_sort() list 50 Iterator 12 float 12
*_source str 20 bool 19
*_source() str 45
*_sources() Iterator 30 list 19 Iterable 15
*_space str 31 bool 15
*_space() int 25 bool 22
*_span() tuple 30
*_spec str 56
*_spec() str 23
*_specs() list 35 dict 20
*_split() list 33
*_stack list 36 bool 30
*_stack() list 27 str 27
*_start bool 25 int 23
*_start() bool 20
*_state
*_state()
*_statement() bool 26
*_stats() dict 38 str 14
*_status bool 22 int 19
*_status() int 14 str 14
*_step int 33
*_step() str 18 bool 17
*_steps() int 25 list 25 Iterator 12 float 12
*_stop() Any 17 bool 17 int 17 Callable 12
*_store
*_str str 73 bool 13
*_str() str 68
*_strategy Callable 40 str 18
*_stream bool 12
*_stream()
*_string str 70
*_string() str 57
*_strings list 26 bool 25 Sequence 21 Iterable 13
*_strings() list 20 bool 19
*_structure() dict 28 tuple 25 list 22
*_style str 29
*_style() str 40 tuple 13
*_suffix str 48
*_suffix() str 53
*_summary() str 53
*_supported() bool 74
*_symbol str 62
*_symbol() str 59
*_sync() Any 33
*_system str 38 bool 25 Any 12
*_table bool 18 str 13
*_table() list 26
*_tables() list 35 Iterator 14
*_tag() str 38 bool 13
*_tags bool 23 list 15 Iterable 12
*_tags() list 35 tuple 14
*_target str 20
*_target() str 18 bool 14
*_targets() list 29 tuple 24
*_task() tuple 16
*_tb Any 12
*_tcp() Iterator 12 tuple 12
*_template str 60 bool 12
*_template() str 35
*_test() Any 19 bool 14 Iterator 12
*_text str 63 bool 17
*_text() str 62
*_thread() Any 34 Iterator 13
*_threshold float 45 int 36
*_threshold() float 28 int 22
*_time float 33 datetime 16 int 14
*_time() float 35 datetime 17 str 12
*_timedelta() timedelta 48 str 25
*_timeout float 61 int 20
*_timeout() float 47 Any 15
*_timestamp float 37 bool 27 int 17
*_timestamp() int 33 float 16
*_timezone() tzinfo 16
*_title str 41 bool 34
*_title() str 57 bool 12
*_tls() bool 25
*_to str 36
*_to() bool 23 str 20
*_token str 49
*_token() str 25
*_tokens list 18 float 17 int 17
*_tokens() tuple 20 int 14
*_toml() dict 45
*_transaction() bool 12
*_transform() Iterator 14
*_transformer() dict 12 list 12
*_tree Any 18 bool 18
*_tree() bool 15
*_true() bool 62 str 16
*_tuple tuple 74
*_tuple() tuple 46 bool 15
*_tuples() list 36
*_type str 34 type 29
*_type() str 32 bool 13
*_types list 21 tuple 13 set 12
*_types() list 22 tuple 14
*_unicode() str 52 bool 18
*_union() bool 20 list 18 str 15
*_unit str 48
*_unit() str 45
*_update bool 51
*_update() bool 15 dict 13
*_uri str 72
*_uri() str 64
*_url str 81
*_url() str 55
*_use() bool 56
*_used() bool 67
*_user bool 45 str 12
*_user() str 18 tuple 17
*_v2() str 16 bool 12
*_val BaseException 53 Any 16 str 14
*_val() Any 34 bool 25 str 16 list 12
*_valid() bool 95
*_validate() tuple 20
*_validator() Callable 27 bool 20
*_value Any 23 BaseException 21 str 15
*_value() str 25 Any 23
*_values bool 23 dict 15 Sequence 14
*_values() dict 19 list 17 Iterator 15
*_var str 56
*_var() str 27 tuple 18 Any 12
*_variable() bool 23 str 21 tuple 12
*_variables() dict 36 bool 12
*_vars Mapping 19 dict 18 set 17 bool 13 Callable 12
*_vars() dict 33 str 15 list 14
*_version str 52 int 22
*_version() str 40 tuple 15
*_versions() list 35 Iterator 19
*_view() bool 21 Callable 13
*_warning() bool 20 str 20 Any 15
*_weight float 69 bool 19
*_whitespace bool 56
*_whitespace() str 24 bool 12 int 12
*_width int 62 float 27
*_width() int 56 float 16
*_widths() list 31 tuple 15 dict 12 float 12
*_windows() bool 36 list 20
*_with str 44
*_with() bool 28
*_word() bool 20 str 20
*_workers int 72
*_wrap bool 38 Callable 21
*_wrapper() Any 18 Callable 15
*_write() bool 38 Iterator 12 int 12
*_x int 29 float 15 bool 13
*_xml() str 18 bool 15 bytes 12
*_year() str 36 bool 12
*_zero() bool 56 float 19
a Any 16 str 15 float 12
a_* Sequence 20
accept() bool 41 tuple 12
accept_* bool 33 str 24
accept_*() bool 44
access_* str 34 bool 14
acquire() bool 50
action str 43
action_* str 38 Callable 12 int 12
active_*() dict 18 int 13 str 13
actual_* Any 12 dict 12 int 12 str 12 type 12
add() bool 14
add_* bool 56
add_*() str 12
additional_* Sequence 24 list 24 dict 21
addr str 35 tuple 35
address str 31 tuple 20
address_* int 14 Callable 12 Sequence 12 str 12
adjust_*() dict 15 int 12 list 12
after str 19 int 15 Any 12 bool 12
after_* bool 43 Callable 30
algorithm str 46 bytes 20
alias str 63
alias_* bool 25 str 21 dict 12
aliases dict 40 list 17 Sequence 14
align str 51
align_*() str 25 tuple 19 Iterable 12 bytes 12 list 12
all() list 30
all_* bool 42 dict 19
all_*() list 27 bool 19
allow_* bool 84
allow_*() bool 50
allowed_* tuple 20 Iterable 14 Sequence 12
allowed_*() bool 25 str 12
alpha float 58 bool 16
always_* bool 78
amount int 69 float 13
annotate_*() Any 12
annotation Any 33
annotation_*() str 22
annotations dict 30 Iterable 27 Sequence 12
any_*() bool 54 Any 15
api_* str 79
api_*() str 44
app str 13 Any 12
app() str 12
app_* str 49
append bool 75 Callable 12
append()
append_* bool 50
append_*() Any 12
application str 22
apply() Any 27
apply_* bool 78
apply_*() Any 13
arg Any 31 str 28
arg_* str 33
arg_*() bool 27 str 20
args list 24 Sequence 19 tuple 18
args() list 25 bool 12 tuple 12
argument str 62
arguments Sequence 29 list 27
argv list 64 Sequence 31
array bool 20
array_* str 19 list 14
array_*() list 20
as_* bool 79
as_*() str 21
as_dict() dict 75 list 12
asdict() dict 73
assert_*() str 15
assign_*() list 25 Any 12 dict 12 int 12
async_* Callable 17
async_*() Any 15
attach_*() str 23 datetime 18
attr str 78
attr_* str 57
attr_name str 92
attribute str 73
attributes dict 29 list 13
attributes() dict 39 Iterable 17
attrname str 88
attrs dict 33 list 13
auth str 20 tuple 17
auth_* str 58
author str 45
auto_* bool 70
auto_*() bool 21 str 13
available_*() float 33 int 22
awaitable bool 12
b Any 17 str 16 float 15 int 12
backend str 28
backend_* dict 32 str 25
backend_*() str 24
backlog int 78
base str 31 type 14
base_* str 38
base_*() str 37 list 14
base_url str 80
bases tuple 75
basic_*() tuple 15
batch_* int 63
batch_*() Callable 19 Iterator 17 str 12
batch_size int 89
before bool 26 str 15
best_*() str 26 list 16 int 12
binary bool 25 Path 12 str 12
binary_* bool 30 str 28 bytes 20
binary_*() int 19 bool 15 bytes 12
bind()
bind_*() list 15
bindings list 25 Sequence 12
bits int 73
block bool 32 bytes 12
block_* int 28 str 15
block_*() str 34 bool 25
body str 31 bytes 16
body() bytes 33
body_* int 16
bool_*() bool 56 str 12
boolean_*() str 21 bool 12 dict 12
boundary bytes 50 str 28
branch str 60
buf
buffer bytes 16
build()
build_* str 33 Any 12 bool 12
build_*() str 16
build_parser() tuple 12
builder
builtin_*() Callable 20
byte_* int 27 bytes 23
bytes bytes 38 float 12 int 12
bytes_* int 45 bytes 25
bytes_*() str 37 int 20
c str 26
ca_* str 56
cache dict 34 bool 19
cache() Any 22 dict 22
cache_* bool 18 int 16 str 12
cache_*() str 21 Path 13 tuple 12
cached_*()
calc_*() int 32 str 15
calculate_*() float 20 int 15
call() Any 51
call_* bool 36 Callable 18
call_*() Any 37
callback Callable 79
callbacks Iterable 22
can_* bool 61 Callable 18
can_*() bool 93
cancel() bool 44
cancel_* bool 29 list 12
cancel_*() bool 32
candidates Iterable 22 list 22
canonical_*() str 56 tuple 12
canonicalize_*() str 62 Any 12
case_* bool 84
case_sensitive bool 92
cast_*() str 19
category str 46 type 28
cert
cert_* str 25 int 18
cfg Any 37
channel str 31 int 20
char str 80
char_*() int 23 str 20
character str 88
chars str 50
charset str 82
check bool 72 Callable 16
check() bool 31 Any 13
check_* bool 67
check_*() bool 46
child Any 12
child_* str 22
child_*() Iterator 22 list 17
children list 38 Sequence 21
children() Sequence 20 list 17 Iterable 13
choices Sequence 26 Iterable 15 dict 14
choose_*()
chunk bytes 32 Any 18
chunk_* int 79
chunk_size int 94
chunks list 40 Iterable 16
class Any 19 int 18 type 15
class_* str 48
class_*() str 20 type 13
class_name str 72
classes Sequence 18 list 16
clean_*() str 45
cleanup_*() str 44
client
client() Any 33
client_* str 34
client_*() str 32 tuple 14
client_id str 54
clone()
clone_*() str 15
close Callable 27 bool 27 str 18
close() bool 23 Any 13 bytes 13
close_* bool 28 str 24
close_*() bool 22 int 13
closed() bool 93
cls type 82
cmd list 20 str 16
cmd_* str 28 dict 12
code str 45 int 33
code_*() str 41 tuple 23
codec str 56
codes list 40
coerce_*() list 21 Any 18
col int 52
col_* int 28 list 22
collect() list 38 Iterator 25 dict 12
collect_*() list 21 tuple 20 dict 13
color str 41 bool 16
color() str 44
color_* str 18
color_*() str 32 tuple 17 bool 14 float 12
colorize() str 75
colors int 35 bool 15
column int 54
column_* str 26 int 19 list 14
column_*() str 26 tuple 17 list 16 int 14
columns list 31 int 27 Sequence 17
columns() list 34 tuple 29
combine_*() Callable 15
command str 39 list 14
command() Callable 44 str 12
command_* str 39 list 14
command_*() str 33 int 20
commands Sequence 30 list 17
comment str 57
comment_* str 41 int 12
commit_* str 38 bool 12
common_*() str 23 bool 18 int 18
compare() bool 25 Any 13
compare_*() bool 30 int 21
compile()
compile_*() list 16
complete_* bool 32 int 22
complete_*()
completed_*
components list 38 Iterable 30 Sequence 22
compress() bytes 32 tuple 12
compression_* int 50 Any 12 dict 12
compute_*() int 24 tuple 14
condition str 14 bool 13 Callable 12 dict 12
config dict 19
config() dict 22 Any 18
config_* str 42 list 15
config_*() str 15 list 12
config_file str 49
conn
conn_* str 18
connect()
connect_*()
connection
connection_* str 19
connection_*() Any 16 str 15 int 12
console bool 12
constraint bool 12
constraints dict 25 Sequence 19 list 19
construct_*() Any 12
consume_*() bool 25 list 21 tuple 15
container
container_* str 50 Callable 12 type 12
contains() bool 74
contains_*() bool 82
content str 33 bytes 20
content() bytes 24
content_* str 40 int 17
content_*() int 29 str 27
content_type str 82
contents str 40 Iterable 13
context dict 14 str 14
context() Iterator 33 str 25
context_* str 19 int 12
context_*()
convert() Any 29
convert_*() list 14
converter Callable 68 Any 13
cookies() dict 19 Mapping 15
copy bool 70
copy()
copy_* bool 38 str 14
copy_*() Any 16
core_* str 23 tuple 12
coro Callable 21
count int 81
count() int 52
count_*() int 67
create bool 74
create() Any 12
create_* bool 43 Callable 13 list 12
create_*()
create_connection() tuple 12
creator Any 21
ctx
current str 21 list 16
current_* str 25 int 13
current_*() str 28 int 14
cursor int 17
cursor() int 12 tuple 12
cursor_* int 35
custom_* str 25
custom_*() str 18 dict 17
cwd str 63 Path 13
cycle bool 75 list 12
d dict 34
data bytes 30 dict 13
data() bytes 34
data_*
data_*() bool 18 str 17
data_type str 19 int 12 type 12
database str 52
datatype str 34 Any 12 Callable 12 int 12
date datetime 41 date 20 str 14
date() date 20 datetime 20 str 20
date_* str 55 bool 12
date_*() Any 30 str 24
datetime_*() datetime 25 float 17 int 17
days int 58 float 17 tuple 12
db str 18
deadline float 77
debug bool 87
debug_*() str 33 list 17
decimal_*() tuple 25 Any 14
decode() str 27 bytes 24 tuple 12
decode_* bool 48
decode_*() str 29 tuple 17
decompress() bytes 65
decorator() Callable 55 Any 26
default Any 55
default() Any 32
default_* str 26
default_*() str 23 list 12
default_value Any 71
defaults dict 44
definition
delay float 71
delete() bool 17
delete_* bool 62
delete_*() bool 20 str 19
delimiter str 51 bytes 20
delta float 25 int 12
dependencies list 45 dict 17 Mapping 13
deprecated() Callable 75
deprecated_*() Callable 71
depth int 89
depth() int 88
desc str 49 bool 25
describe() str 65 Callable 12
describe_*() str 37
description str 89
description() str 83
descriptor Mapping 25 Any 19 str 12
deserialize() Any 14 dict 12
dest str 29 Path 15
dest_* str 29 Path 19
destination Any 13 str 12
details str 52 dict 13
detect_*() bool 27 str 19
determine_*() tuple 24 str 23 list 21
dict_* dict 25 str 25 type 15
dict_*() dict 36 int 12 str 12
dictionary dict 50 Any 12
diff Iterable 12 bool 12 list 12
diff() str 17
diff_*() str 64
digest() bytes 50 str 25
dim int 38 tuple 13 bool 12
dir str 31 Path 12 int 12
dir_* Path 25 str 18 int 15 Iterable 12 type 12
direct_*() bool 25 dict 12 set 12
direction str 25
directory str 45 Path 23
directory_*() bool 38 str 25 tuple 25
dirname str 30 Path 13
disable_* bool 87
disable_*() bool 42
disabled bool 71 Sequence 12
discover_*() Iterator 18 tuple 17 list 12
dispatch() Any 32 Callable 15
dispatch_*() bool 21 Callable 12 str 12 tuple 12
display_* str 43 int 18
display_*() str 49 int 12
display_name() str 88
dist Path 20
do_* bool 81
do_*() bool 19 Any 13 tuple 12
doc str 52
doc_* str 37 Sequence 18 int 15
docstring str 72
document
document_* Any 14
document_*() str 25 Callable 12 tuple 12
domain str 79
done Callable 12 bool 12 int 12 list 12 set 12
done() bool 64
download_*() bytes 20 tuple 17 str 14
drop_* bool 63 tuple 12
drop_*() str 24 list 21 dict 17
dry_* bool 89
dry_run bool 89
dst str 26 Path 16
dst_* str 25 bytes 12 tuple 12
dt datetime 84
dump() str 45 list 18
dump_*() str 43 dict 18 bytes 13
dumps() str 65 bytes 20
duration float 56
duration() timedelta 36 float 19
dynamic_*() Any 12 Callable 12 int 12 list 12 str 12
e Exception 23
edit_*() Sequence 17 list 17 str 17
effective_*() float 22
elem Any 15
element Any 23
element_* str 44 list 14
elements Sequence 28 list 25 Iterable 19
empty() bool 35
empty_*()
enable bool 88
enable_* bool 73
enable_*() bool 28
enabled bool 83
enabled() bool 89
encode() bytes 58
encode_*() bytes 39 str 28
encoding str 88
encoding() str 82
encrypt_*() bytes 19 dict 12 str 12 tuple 12
end int 40 str 17
end() int 17 tuple 17
end_* int 21 str 12
end_*() int 18
endpoint str 50
engine str 19
ensure_* bool 88
ensure_*()
entity_* str 33 Callable 12 int 12
entries list 37 Iterable 33
entry str 18
entry_* int 17 str 15 list 14
entry_*() dict 12 str 12
enum type 37 Any 19
enum_* type 45 Any 18
env Mapping 26 dict 26
env_* str 62
env_*() str 43 Path 14 bool 12
environ dict 36 Mapping 19
environment str 22
err str 28 Exception 12
err_* str 25 int 12 list 12
error Exception 23 str 17 BaseException 12
error()
error_* str 31
error_*() str 49
error_message str 80
errors str 48 list 21 Sequence 12
escape bool 38 str 29 Callable 12
escape() str 92
escape_* bool 48 str 15 dict 12 list 12
escape_*() str 82
estimate_*() int 53 str 12
eval_*() Any 22 bool 12
evaluate_*() Any 25
event str 27
event_* str 36
event_*() list 17 Iterator 15 str 15
events list 34 int 12
ex Exception 36
exc Exception 40 BaseException 33
exc_* type 31 BaseException 27 Any 13
exc_info tuple 48 Any 17
exc_tb Any 12
exc_type type 83 Any 15
exc_val BaseException 84 Any 12
exc_value BaseException 77 Any 15
exception BaseException 38 Exception 30
exception() BaseException 38 Exception 25 Any 12 Callable 12
exception_* Callable 16 int 14 str 14
exclude Sequence 21 str 18 Iterable 14
exclude_* bool 37 Iterable 14
exclude_*() bool 22 str 22 list 17
exec_*() str 22
execute() Any 30
execute_*() str 15 int 12
executor
existing str 25 bool 12
existing_* list 17
exists() bool 74
exit_* int 31 bool 25
expand bool 56 Callable 22
expand() str 23 list 17
expand_* bool 73
expand_*() str 30 list 19
expect_* bool 50 Callable 12 type 12
expected str 23 int 15
expected_* int 21 str 21
expire_* float 19 int 19 bool 12 timedelta 12
explicit_* bool 14
export_*() str 53
expr str 27
expression str 41
extend()
extend_*() str 14 tuple 12
extension str 31 float 12
extensions list 23 dict 12
external_*() str 20
extra str 33 dict 20
extra_* dict 19 list 17
extract() Any 17
extract_*() str 26 list 16 tuple 14
f Callable 28 Any 26
factory Callable 53 type 14
fail_* bool 56
fail_*() Iterator 25 bool 12 int 12
fallback str 19 Callable 17 bool 14
fallback_* str 30 Callable 20 bool 20
fallback_*() str 22
family int 22 str 17
fd int 52
feature str 63
features Iterable 18 list 18
fetch()
fetch_*() str 13 tuple 13
field str 48
field_* str 46
field_name str 92
field_type Any 22 type 21 str 20
fields list 34 Iterable 16
file
file_* str 35
file_*() str 36
file_name str 92
file_path str 45 Path 14
filename str 69
filename() str 75
fileno int 88
fileno() int 79
filepath str 32 Path 22
files dict 24 Iterable 23 Sequence 19
files() list 16 Iterable 12
fill bool 26
fill_* Any 22 bool 17
fill_*() list 17 str 17
filter str 24
filter() bool 33
filter_* bool 26 Callable 20 str 12
filter_*() list 21 str 13 Iterator 12
filters list 25 dict 18 Sequence 17 Iterable 14
final bool 47 str 14
final_* str 23 Callable 16
final_*() bool 18 tuple 15
finalize_*() bytes 18 list 18 tuple 18
find() int 28 Any 23 tuple 16
find_*()
finish_*() tuple 28
first bool 20 int 20
first() Any 61
first_* str 27 bool 17 bytes 14
first_*() str 29 int 21 tuple 12
fix_* bool 73 set 12
fix_*() str 22 tuple 13
flag str 30 int 27 bool 24
flags int 52
flat bool 88
flatten bool 75
flatten() list 40 Iterator 15
flatten_*() list 40 Iterator 14
float_*() float 45 int 12
flush() bytes 19 int 19 Any 12
flush_*() bool 25 bytes 19 list 12 tuple 12
fmt str 83
fn Callable 63 Any 16
fname str 76
follow_* bool 92
font
font_* str 21 float 19
for_* bool 66
for_*()
force bool 92
force_* bool 75
force_*() bool 38 Iterator 15
format str 83
format() str 78
format_* str 68
format_*() str 79
format_spec str 78
formatter str 14
fp
fragment str 78
frame Any 17
from str 35
from_* bool 22 str 18
from_*()
from_config()
from_dict()
from_file()
from_path()
from_string() Any 15
full bool 92
full_* str 30 bool 29
full_*() str 49 bool 15
full_name() str 78
func Callable 74
func_* str 62 Callable 12
func_name str 85
function Callable 56
function_* str 51
function_*() str 19
future
g int 38 float 12
gather_*() list 33 Iterable 12 dict 12 set 12
gen int 30 Iterable 20 Iterator 20
gen_*() str 31 Iterator 26
generate() str 25 dict 13
generate_* bool 44
generate_*() str 26 list 12
generator Iterator 25 Any 19 Callable 19 str 12
generic_*() str 17 Any 12 Iterable 12 list 12
get() Any 38
get_* Callable 55 bool 21
get_*() str 21
get_all() list 40 dict 20
get_bytes() bytes 78
get_config() dict 17
get_content() bytes 56 Iterator 12
get_context() dict 18
get_data() bytes 24 tuple 20
get_encoding() str 44 dict 22 tuple 22
get_key() str 31 tuple 25 Any 12
get_keys() Iterator 25 Sequence 12 tuple 12
get_logger()
get_message() str 30
get_name() str 67
get_names() list 75 Iterable 12
get_options() dict 38 list 12 str 12
get_text() str 85
get_type() str 35 Any 14
get_value() Any 41 str 27
get_version() str 38 tuple 25
git_*() str 51
global_*() str 38 dict 12
graph dict 38
group str 44
group() str 25
group_* bool 24 str 24 int 20
group_*() list 27 dict 17
groups dict 17 Sequence 15
groups() list 25 Iterator 19 dict 12 set 12 tuple 12
guess_*() str 51 bool 12
h float 40 int 17
handle int 26 str 14
handle() int 18 str 18
handle_* bool 70
handle_*() bool 16
handler Callable 41
handler_* Callable 17 dict 17 type 17
handlers dict 25 Iterable 12 Sequence 12
has() bool 79
has_* bool 92
has_*() bool 95
hash() str 40 int 30
hash_* str 27
hash_*() str 31 int 16 tuple 12
head bool 31 str 17
head()
header str 44 bytes 17
header_* str 35 int 15 list 12
header_*() str 30 int 17 Any 16 list 12
headers dict 33 list 13
headers() dict 23
height int 69 float 15
height() int 50 float 17
help str 89
hex_*() str 28 tuple 17
hide_* bool 80
high int 39 bool 13
hint int 44 Any 22
host str 81
host() str 88
host_* bool 34 str 28
host_*() str 39 bool 13
hostname str 86
html str 78
html_*() str 67
http_* str 36
http_*() str 36 int 12
human_*() str 70
i int 76
id str 37 int 20
id() str 33 int 17
id_* str 38 Callable 12 Iterable 12 int 12
ident str 22 int 20
identifier str 66
identity Any 22 bytes 17 str 14
identity() Any 50 tuple 20
idx int 60
if_* bool 20
if_*() bool 44 datetime 14
ignore str 15 bool 13 list 13
ignore_* bool 75
ignore_*() bool 33 list 12
ignored_* Iterable 29 list 25
image str 13
image_* str 36 Path 13
image_*() str 50 bool 16
implicit_*() Iterator 25 tuple 25 Any 18 int 12
import_* str 52
import_*() Any 21 bool 13
imports list 25 Sequence 19 set 19 bool 12
in_* bool 47 str 16
in_*() bool 58
include Sequence 25 str 14
include_* bool 81
indent str 47 int 40
indent() str 60
indent_* int 59 str 27
indent_*() str 56 bytes 12 int 12
index int 70
index() int 68
index_* str 24
index_*() int 28
infer_*() str 23 bool 13 list 12
info str 23 dict 18
info() str 20 list 12
init bool 54
init_* bool 18 str 15
init_*()
initial Any 17 bool 17 dict 12
initial_* int 26 float 17
initialize_*()
inline bool 60
inline_* bool 44
inline_*() str 42
inner str 25
inner() Any 52
inner_* Any 15 list 15
inner_*() Any 30
input str 23 Any 21
input_* str 23
input_*() int 19 list 19 dict 15
inputs dict 30 list 28
insert()
insert_* str 20 bool 19
insert_*() str 21
inspect_*() bool 15
install_* str 29 bool 25 list 14
install_*() str 23
instance Any 52
instance_* tuple 25 str 19 Iterable 12 Mapping 12
int_*() int 51
interface str 75
interpreter str 19
interval float 61 int 17
invalid_*() tuple 22
ip str 50 Any 12
ip_*() str 34
is_* bool 91
is_*() bool 96
is_active() bool 91
is_connected() bool 89
is_empty() bool 86
is_enabled() bool 88
is_valid() bool 92
isatty() bool 92
item Any 34 str 20
item_*
items Iterable 34 list 27
items() Iterable 27 list 21 Iterator 17
iter() Iterator 47
iter_*() Iterator 64 Iterable 16
iterable Iterable 78
iterate_*() Iterator 64
iterator Iterator 37 Iterable 24
j int 56
job_*() str 38 int 12
jobs int 67
join() str 19 Iterator 13
join_* str 53
join_*() str 39
json Any 38 dict 34
json() Any 66
json_* str 32 dict 23 Callable 12
json_*() Any 24 str 19
k str 50 Any 22 int 12
keep_* bool 92
key str 54
key() str 32 tuple 30
key_* int 20 str 20
key_*() str 25 int 13
keyfile str 50
keys list 27 Iterable 25 Sequence 12
keys() Iterable 27 list 13
keyword str 75
keywords dict 17 str 15 Iterable 13
kind str 45 int 12
klass type 75
known_* set 42 dict 12
kw dict 68 Any 12
kwargs dict 69 Mapping 14
l list 20 str 12
label str 73
label() str 63
label_* str 19 int 15 dict 12 tuple 12
label_*() str 33
labels list 29 Sequence 16 dict 12 set 12
lang str 65
language str 76
last bool 38 int 12
last() Any 44
last_* str 22 datetime 16
last_*() int 18 str 13 datetime 12
lazy_*() Iterator 15
leading_* bool 33
leave_*()
left int 20 float 14
left_* int 17 float 12
left_*() Iterator 12 float 12 str 12
length int 85
level int 72 str 14
limit int 79
limit() int 28 Any 12
limit_*() tuple 27 int 23 str 14
line str 59 int 13
line() str 25 Iterator 12 int 12
line_* int 47
line_*() bool 27 int 15 list 13
line_number int 73
lineno int 86
lines list 37 Iterable 34
lines() list 59
lines_*() list 38 Path 12 set 12 tuple 12
link str 22
link_* str 27 bool 16
link_*() bool 17 Path 12 list 12
list() list 46 str 15
list_* str 19 Iterable 15 bool 15 list 15
list_*() list 37
listen()
listener Callable 21
literal str 19 bool 12
literal_* bool 38
literal_*() str 42
load() Any 28
load_* bool 43 Callable 13
load_*()
loader
loads() Any 39
loc int 28 str 22
local bool 33
local_* str 31 bool 13
local_*() str 24 list 17 tuple 16 int 14
locale str 46
location str 47
lock
lock_* str 39
lock_*() str 31
locked() bool 60 Iterator 20
log bool 36
log_* str 28 bool 18 int 14
log_*() str 40
log_level int 44 str 23
logger
lookup() type 17
lookup_*() Any 22 int 14
loop
loop_* Callable 44
low int 41 Any 12 bytes 12
lower float 38 bool 25 Any 12
lower_*() bool 22
m int 12
main() int 82
main_*
make()
make_* bool 42 Callable 38
make_*() str 14
manager
map Mapping 44 dict 22
map_* Callable 30 dict 20 str 19
map_*() str 18 dict 17
mapping Mapping 42 dict 26
mark_*() Any 14 dict 14
marker str 43
mask int 38 bytes 15 str 15
match
match() bool 46
match_* bool 29
match_*() bool 35 tuple 14
matches() bool 85
matches_*() bool 91
matrix tuple 25 Iterable 12
max int 40 float 20
max_* int 85
max_*() int 68
max_age int 59
max_bytes int 91
max_depth int 91
max_length int 94
max_size int 81
max_value int 62 float 13
max_width int 78
maximum int 45 float 33
maxsize int 91
maybe_*() bool 20 str 12
member str 35 Any 15
members list 40 Any 15
memo dict 51 Any 42
merge() dict 12
merge_* bool 47
merge_*() list 20
message str 70
message() str 68
message_* int 20 str 19
message_*() str 25 Any 12
messages list 33 Iterable 24
meta dict 18
meta_* Mapping 19 Any 12 Sequence 12
metadata dict 14
metadata() dict 17
metadata_* str 14
metadata_*() dict 15
meth Callable 79
method str 56 Callable 14
method() str 48 Any 19 Callable 15
method_* str 72
method_name str 88
methods Iterable 30 list 19 Sequence 15
mimetype str 90
min int 34 float 17 Any 12
min_* int 68 float 12
min_*() int 40 str 19 bool 12
minimum int 41 str 20 float 17
missing_* str 27 Iterable 18 bool 18 list 15
missing_*() list 38 dict 15 Callable 12
mod str 38
mode str 52 int 26
mode() str 62 int 21
model type 31 Any 22
module str 39
module_* str 72
module_*() bool 35 str 17
module_name str 95
modules Iterable 25 dict 24 list 13 Any 12
move_*() bool 19 dict 13
msg str 73
msg_* str 28 int 13
multi bool 56
multi_* bool 38 dict 12 list 12
multiple bool 88
n int 77
n_* int 78
name str 86
name() str 91
name_* str 45
name_*() str 39 bool 19
named_* dict 19 Sequence 12 bool 12 str 12
named_*() dict 31 Iterator 12 Mapping 12
names list 28 Iterable 25 Sequence 15
namespace str 32 dict 24
namespaces dict 35 Mapping 25 Iterable 12 list 12
needs_*() bool 82
nested_*() Iterator 21 dict 14
new str 27
new()
new_* str 22
new_*()
new_name str 88
new_value Any 38
newline str 44 bool 25
next() Any 20
next_* str 14
next_*() int 21
no_* bool 89
no_*() bool 18 Iterator 13
node
node_* str 29
node_*() str 14
node_id str 50 int 12
nodes list 24 Iterable 17 dict 17 Sequence 14
nodes_*() list 50 Iterator 12 dict 12
non_* bool 38 list 15
non_*() list 18
nonce str 45 bytes 17
normalize() str 48
normalize_*() str 39
not_* bool 38 str 19 datetime 12
not_*() bool 19 Any 15 str 12
now float 34 datetime 18 bool 14
now() datetime 56
num int 75
num_* int 84
num_*() int 59 float 14
number int 76
number() int 28 str 28
number_*() str 29 bool 21 int 12
o Any 52
obj Any 50
obj_* type 31 int 16 list 12
object Any 56
object_* str 40
object_*() str 14 Any 12 bool 12 dict 12
objects Iterable 39 Sequence 36
offset int 67
offset() int 33
offset_*() tuple 33
oid int 25 str 25 bytes 12
old str 28 Any 13
old_* str 35
old_name str 88
on_* Callable 64 str 13
on_*() bool 26 Any 16
only_* bool 82
only_*() bool 27 Any 19 Callable 19
op str 47
op_* int 36 str 29
open()
open_* str 36
open_*()
operation str 35 int 14
operations list 38 Iterable 25
operator str 49 type 15
option str 49
option_* str 73
option_*() bool 15
option_string str 92
optional bool 58 tuple 17
optional_*() dict 22 int 22
options dict 27
options() Sequence 17 list 12
opts dict 27 Sequence 12
or() Any 12 Callable 12
order str 25 int 17
order_*() list 35
ordered_*() list 29 str 14 tuple 12
orig_* str 19
origin str 23
origin_* bool 25 str 25 int 12 tuple 12
original Any 21 str 15
original_* str 20 int 13
original_*() str 22 tuple 21
other Any 61
other_* int 13
out
out_* str 23 Path 21 int 14
outer str 22
output str 33
output_* str 36 Path 15
output_*() str 35 int 18
output_dir Path 38 str 25
override bool 53 Any 23
override_* bool 19 dict 13
overrides dict 46
overwrite bool 86
owner type 29 str 16 Any 14
owner_* str 52
p str 18
pack_*() bytes 55
package str 51
package_* str 84
package_name str 89
padding int 38 str 12
page int 29
page_* str 30 int 24
param
param_* str 38 Sequence 16
parameters Iterable 16 dict 13 tuple 12
parameters() dict 38 list 25
params dict 34 Any 15
parent
parent() str 12
parent_* str 17
parent_*() bool 14
parents list 39 Sequence 28
parents() list 40
parse()
parse_* bool 50 Callable 20
parse_*() tuple 26
parse_args() Any 38 list 12 tuple 12
parse_file() Iterator 12
parse_string() str 17
parsed_* list 12
parsed_*() list 44
parser
parser_* str 17 type 15
part str 47
partial bool 50 str 12
partial_* str 38 tuple 19 bool 12
partition_*() tuple 44 dict 22
parts list 52
password str 64 bytes 13
patch str 17
patch_*() Iterator 35 int 18 str 17
path str 53 Path 17
path() str 64 Path 17
path_* str 26
path_*() str 28 bool 15 list 12
paths list 27 Iterable 22 Sequence 20
pattern str 47
patterns list 31 Iterable 30 Sequence 12
payload Any 20 dict 20 str 14
peek() bool 17 bytes 17 str 17 Any 12
perform_*() bool 17 Any 12
permissions list 22 int 16 dict 12
pid int 83
placeholder str 47
platform str 78
plugin_* str 37
plugins Iterable 27 list 24 Sequence 22 Mapping 12
point list 13 bytes 12 int 12 str 12 tuple 12
policy str 47
poll_* float 81
pool
pool_* int 25
pop() Any 54
pop_*() list 26 Any 14
port int 82
port() int 83
pos int 69
position int 72
positions list 28 Iterable 22 Sequence 22
post_* Callable 20 bool 14
post_*() str 22
pre_* str 33 Callable 24
pre_*() tuple 22 Iterator 15 bool 12
precision int 80
predicate Callable 71 Any 12
predicate() bool 50 Callable 12
prefer_* bool 82
preferred_* int 25 str 20
prefix str 78
prefix() str 79
prefix_*() str 18
prepare()
prepare_*() tuple 22
preprocess_*() list 33
preserve_* bool 83
pretty_*() str 89
prev_* str 25 Sequence 12
previous Any 19 list 12
previous_*
previous_*() Iterator 12 str 12
primary bool 33 str 22
print_* bool 82
print_*() int 21 str 19
priority int 34
private bool 50 Any 12 dict 12 str 12
private_* str 30 bool 19
private_*() Any 25 bytes 21 bool 14
process
process() tuple 31 Any 22 str 14
process_* Callable 28 bool 25 str 17
process_*() tuple 21 bool 14
prog str 78
program str 50
progress Callable 42
project str 44
project_* str 41 Path 14
project_*() str 40 dict 13
prompt str 65
properties dict 25 Mapping 17
proto int 38
protocol str 26 int 21
provider str 30
proxy str 20
proxy_* str 28
public_* str 25 bytes 13
public_*() bytes 22
push() Iterator 12 bool 12 list 12
py_* str 25 bool 12 dict 12
python_* str 43
python_*() str 23
q int 14
query str 48
query() str 17
query_* str 33 dict 21
query_*() str 26
query_string str 62 bytes 22
quiet bool 85
quote str 48 bool 30
quote() str 85
quote_* bool 56 str 22
quote_*() str 56
r int 17
raise_* bool 88
raise_*()
random_*() int 30 str 26
raw str 32 bool 29
raw() dict 17 str 17
raw_* str 27 dict 15 bytes 13
raw_*() str 30 list 13
re_*() Any 12 Callable 12 list 12 str 12 tuple 12
read Callable 31 bool 28
read() bytes 40 str 13 Any 12
read_* bool 45 int 17
read_*() bytes 18 str 14 list 12
read_bytes() bytes 81
read_only bool 86
readable() bool 92
reader
readline() bytes 46 Any 25 str 23
readlines() list 80
real_* str 38
real_*() tuple 27
reason str 72
reason() str 67
receive() Any 17 bytes 17
receive_*() Any 19
record
record_* str 22
record_*() str 25
records list 41 Iterable 14
recursive bool 86
recursive_*() tuple 29 Any 21 list 17 Iterator 12
recv() bytes 32
redirect_* str 60
reduce_*() str 19 tuple 16 int 12 list 12
ref str 37
ref_* str 29 int 15
reference str 17
reference_* str 17
refresh_* float 27 bool 18 str 15
regex str 32
register() list 18 type 14
register_*() Callable 35
registry
rel_* str 44
relative bool 60
relative_* str 32 bool 30
relative_*() str 45 Path 27
remaining_* int 47 bytes 12
remote_* str 37
remote_*() str 33 Exception 12 bool 12
remove() Any 29
remove_* bool 67
remove_*() str 18 bool 16
removed_* str 50 Iterable 12 int 12
rename()
render() str 26 list 16 bytes 14
render_* Callable 25 bool 25
render_*() str 48
replace bool 73
replace() str 24 Any 12
replace_* bool 53 str 27
replace_*() str 21 list 12
replacement str 54
repo str 21
repo_* str 40 dict 12 int 12
report_* bool 44 int 23
report_*() dict 18 bool 17
repr_*() str 67
req str 20 Any 13
request
request() Any 23
request_* type 12
request_*() bytes 20 str 13
require_* bool 79
require_*() bool 19 int 19
required bool 68
required_* int 38 str 38 Any 12
required_*() int 25 set 22
requirements list 69 Path 12
requires_* bool 37 str 37
requires_*() bool 61
res bytes 12 dict 12
reset()
reset_* bool 67
reset_*()
resolve()
resolve_* bool 49 Callable 23
resolve_*() str 15 tuple 15
resolver Callable 22
resource str 25
resource_* str 29 int 14
resources dict 22
resp Any 12
response
response_* str 29 list 12
restore_*() str 23
result Any 23
result() Any 52 tuple 18
result_* dict 17 Callable 14
results Sequence 22 list 17
retry bool 38 int 12
retry_* int 19 bool 18 float 15
return_* bool 53 str 13
return_*() Any 28
return_type type 27 str 22
reuse_* bool 88
reverse bool 84
reverse() str 22
reverse_*() str 18 bytes 15 dict 15
rhs Any 46 str 12
right float 15 int 13
right_* float 17 int 17 bool 12
role str 39 Any 14
root Path 19 str 18
root() str 30 Path 20
root_* str 23 Path 12
root_*() str 38
root_path Path 33 str 30
row int 39
row_* int 34 Iterable 12
row_*() int 29 tuple 19 str 12
rows int 21 list 19 Sequence 14
rule str 29
rule_* str 17 list 12
rules list 43
run Callable 17 str 17 list 12
run() Any 32 int 18
run_* bool 30 Callable 19
run_*() Any 15 int 12
runner str 22
s str 60
safe_* bool 50 list 12 str 12 tuple 12
safe_*() str 33
salt bytes 56
same_*() bool 90
sanitize_*() str 73
save() int 38 dict 24
save_* bool 25 str 17 Callable 12 Mapping 12 dict 12
save_*() str 31 Any 12
scale int 36 float 35
scan_*() Iterator 30 int 15
schema str 26
schema_* str 35 Mapping 14
scheme str 62
scheme() str 78
scope str 24
script str 56
script_* str 32
script_*() str 45 Path 27
search() list 19 tuple 19 Iterator 15
search_* str 17 bool 15
search_*() str 20 tuple 12
second int 42
seconds float 82
secret_* str 40 Any 15
section str 54
section_* str 74
seed int 49
seek() int 90
seekable() bool 90
seen set 53
segment str 22
segments list 34 Sequence 29 Iterable 16
select str 22
select() list 15
select_* bool 29 list 20
select_*() list 14
selected_*() str 39 dict 13
selector str 24
self Any 42
self_* bool 25 Any 19 int 12
send Callable 61
send() int 12
send_* bool 31 Callable 20
send_*()
sep str 70 bytes 18
separator str 82
seq Sequence 48 Iterable 30
sequence Sequence 26 int 22 Iterable 19 list 15
sequence_*() Iterable 25 Callable 12 str 12
serialize() str 22 dict 20 bytes 16 list 13
serialize_*() str 28 bytes 21 Any 12
server str 18 tuple 18
server_* str 33 bool 19
server_*() str 20 int 18 Any 12
server_hostname str 73
session
session_* int 30 str 24
session_*() str 38
set()
set_* bool 62 str 19
set_*() bool 12 str 12
setdefault() Any 79
settings dict 13
setup_*()
shape tuple 24 str 22
shell_*() str 31 bool 25 bytes 12
short_*() str 51
should_* bool 33 Callable 22
should_*() bool 93
show_* bool 90
show_*() str 29 bool 19 list 16 int 12
side str 46
sig int 30 bytes 13
sign() bytes 45 int 15
signature bytes 37 str 23
signature() str 32
signature_*()
signum int 77
silent bool 89
simplify_*() Any 13
since str 35 int 14
single_* bool 74
single_*() str 21
size int 72
size() int 72
size_* Callable 30 int 27
skip bool 29 int 25 Sequence 17
skip_* bool 71
skip_*() bool 41 int 26
sock
sort bool 42 str 33
sort_* bool 39 Callable 20 str 17
sort_*() list 33 tuple 20
source str 38
source() str 39
source_* str 31
source_*() str 30 list 14 tuple 14
sources list 26 Any 20 Iterable 15 Sequence 12
span str 20
spec str 40
split() tuple 38 list 27
split_* bool 31 Callable 19 list 19 Sequence 12
split_*() tuple 48 list 26
src str 31 Path 12
src_* str 25 dict 16
ssl_*
ssl_context
stack list 40
stacklevel int 94
stage str 38 bool 12 int 12
start int 46 str 16
start() Any 19
start_* int 25 float 13
start_*()
start_index int 75 Any 12
start_time float 55 datetime 18
stat_*() int 22
state dict 25
state() str 18
state_* Any 14 str 14 dict 13
state_*() str 37
statement str 28
static_* str 22 list 17
static_*() str 22
status int 37 str 20
status() str 26
status_* int 62 str 25
status_*() int 50 str 28
status_code int 82
stderr str 14
stdin
stdout bool 12
step int 33
step() float 19 Iterator 12 bytes 12 str 12
stop int 62
stop_* bool 25 int 14
stop_*() bool 12 float 12 str 12
store dict 18 str 12
store_* bool 39
str_* str 46
str_*() str 35 int 16
stream
stream() Iterator 14
stream_* int 32 str 21
stream_*() Iterator 12
strict bool 95
strict_* bool 92
string str 84
string_* str 44
string_*() str 39
stringify() str 62 Any 12 tuple 12
strip bool 52 int 23 Any 12
strip_* bool 83
strip_*() str 43 tuple 14 list 13
style str 41
style() str 50 int 12
sub_* str 20
sub_*() str 27 list 14
subject str 49 Any 17
subtype str 67
suffix str 82
supported_*() list 49 tuple 22
supports_*() bool 92
suppress_* bool 81
symbol str 62
sync_* Callable 30 bool 27
sync_*() Callable 12 list 12
system_* str 29 set 14
system_*() dict 44 str 15
t type 15
table str 15
table_* str 56 Iterable 12
table_*() str 35 list 17
table_name str 80
tag str 57
tag_* str 37 int 15 list 13
tags list 38
take_*() tuple 16 int 14 Iterator 12 str 12
target str 20
target() float 15 str 15
target_* str 27
target_*() str 30 bool 15
target_dir Path 38 str 25
targets list 21 Iterable 17 Any 13
task Callable 16
task_* Callable 17
tasks Sequence 38 list 25 Iterable 12 set 12
tb Any 17
tell() int 88
template str 54
template_* str 25
term str 51
term_* str 29 Any 15 Sequence 12 int 12
test Any 19 Callable 16 bool 12 str 12
test_* Callable 23 str 23
test_*() str 29
text str 83
text() str 70
text_* Any 15
text_*() str 30
thing Any 78
thread_* str 18 int 15 bool 12
threshold float 56 int 33
time int 20 float 19
time() float 21 str 14
time_* str 27
time_*() float 18 dict 12 timedelta 12
timeout float 69 int 20
timeout() float 34 bool 20
timeout_* int 56
times int 50 Iterable 12 tuple 12
timestamp float 38 int 18
timestamp_*() str 22
timezone str 41 bool 12 int 12
title str 87
title() str 53
title_* str 20
to str 39 int 13
to_* bool 16 int 13 str 13
to_*() str 29 dict 19
to_bytes() bytes 88
to_dict() dict 85
to_json() str 49 dict 31
to_str() str 81
to_string() str 85
token str 42
token() str 61
token_* str 24 int 13
token_*() str 25 int 17
tokenize_*() list 45
tokens list 43 Iterable 22
top bool 35 float 31 int 19
top_* bool 25 float 20
top_*() str 22
total int 65 float 15
total_* int 59 float 24
total_*() int 53 float 27
tp Any 48 type 15
traceback Any 15
transaction_* bool 28 int 28
transform Callable 50
transform() Any 37
transform_*() tuple 16 list 13
translate() str 27 Any 21
translate_*() str 20 tuple 12
transport
tree
tree_* Callable 12
trim_* bool 57 int 20
trim_*() list 29 tuple 24 int 14
truncate() int 50 str 21
trusted_* list 38 Sequence 12 int 12
try_*() Any 19 str 16
ttl int 66 float 15
tuple_*() tuple 32
typ type 37 Any 18 str 18
type str 38 type 14
type() str 33 int 14
type_* str 42
type_*() str 31
type_name str 78
types list 17 Sequence 13 Iterable 12
unescape_*() str 56 bytes 22
union()
unique bool 90
unique_* str 24 int 23
unique_*() list 21 str 19
unit str 64
unpack() tuple 38 Any 12
unpack_*() tuple 30 list 26
unquote_*() str 57 bytes 22
unwrap_*() Any 33 tuple 14
update bool 33
update()
update_* bool 54
update_*() tuple 12
updated_* dict 25 set 13 Iterable 12 str 12
upload_*() str 15
upper float 38 bool 25 Any 12
uri str 88
uri() str 88
url str 82
url() str 88
url_* str 67
url_*() str 63
use_* bool 87
use_*() bool 65
user str 52
user() str 39
user_* str 28
user_*() str 33
username str 86
uses_*() bool 88
v Any 39 str 13
val Any 44 str 29
valid_* Sequence 20 set 17 Iterable 13
valid_*() bool 50 str 13
validate() bool 21 Any 14 str 14 tuple 12
validate_* bool 65 Callable 15
validate_*() str 25 bool 15
validator Callable 61
value Any 30 str 25
value() Any 44 str 18 int 14
value_* str 32 int 17
value_*() tuple 19 str 17 Any 15 bool 14
values Sequence 20 list 18 Iterable 13
values() list 28 Iterable 13
values_*() Any 12 int 12
var str 27
var_* str 36 set 12
variable_* str 60 bool 17
variable_name str 89
variables dict 60 Mapping 13
verbose bool 90
verbosity int 60
verify bool 26
verify_*() bool 35 str 13 int 12
version str 60 int 20
version() str 54
version_* str 33 dict 12
version_*() str 47 tuple 19 bool 13
view() Any 12
visible bool 76
visit() Any 43 Iterator 22
visit_*() str 27 Iterator 21 Any 13
visited set 83
w float 30 Any 23
wait bool 56 float 22
wait() int 28 Any 17 bool 17
wait_* bool 33 int 31
wait_*() bool 18 Any 17 int 17
walk_*() Iterator 52 Iterable 26 list 12
want_* bool 75
warn bool 55 Any 20
warn_* bool 62
warn_*() Any 28 bool 22
warning str 38 bool 25 type 12
warning_* bool 12 int 12 list 12 str 12 type 12
weights list 23 Sequence 22
what str 65
when datetime 33 float 17
whence int 80
where str 56
width int 71
width() int 67 float 19
window_* int 16 float 13
with_* bool 85
with_*() Callable 13
within_*() bool 62 Iterator 12
without_*() str 24 list 12
word str 67
word_* str 40 float 25
work_* Path 20 str 13
worker_* Callable 25 str 21
working_* str 22 Path 16 float 12 int 12
wrap() Any 22 Callable 15
wrap_* bool 53 int 12
wrap_*() Callable 21 list 13
wrapped Callable 20
wrapped() Any 51
wrapped_*
wrapped_*() bool 17
wrapper() Any 63
writable() bool 90
write Callable 42 bool 26
write() int 54
write_* bool 32 int 14
write_*() int 18 bytes 13 str 13
writer
ws str 15 list 12
x Any 37 float 14 int 13
x_* str 29 int 21 float 19
y int 33 float 25 Any 21
y_* float 32 str 24 int 17
year int 72
yield_*() Iterator 56
`;
