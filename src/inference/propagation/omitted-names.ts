// Written by bench/fitting/list_omitted.py. Each line has a standard module, and names that its stub leaves out.

export const OMITTED_NAMES = `
aifc Chunk namedtuple
argparse ngettext
ast IntEnum auto contextmanager nullcontext
asynchat deque find_prefix_at_end
asyncio.base_events constants coroutines exceptions logger sslproto staggered trsock
asyncio.base_futures format_helpers get_ident
asyncio.base_subprocess logger
asyncio.base_tasks base_futures coroutines
asyncio.events format_helpers
asyncio.format_helpers constants
asyncio.futures GenericAlias exceptions format_helpers
asyncio.locks exceptions tasks
asyncio.mixins events
asyncio.proactor_events exceptions logger protocols sslproto trsock
asyncio.queues locks
asyncio.runners coroutines exceptions tasks
asyncio.selector_events constants events futures logger protocols sslproto transports trsock
asyncio.sslproto exceptions logger
asyncio.staggered exceptions_mod locks tasks
asyncio.streams coroutines exceptions format_helpers logger sleep
asyncio.subprocess logger tasks
asyncio.taskgroups exceptions
asyncio.tasks GenericAlias base_tasks coroutines exceptions
asyncio.threads events
asyncio.timeouts Optional Type events exceptions tasks
asyncio.unix_events base_subprocess constants coroutines exceptions futures logger tasks transports waitstatus_to_exitcode
asyncore errorcode
base64 bytes_types main test
bdb Tdb bar foo test
cProfile main
calendar February January error main mdays repeat
cgi BytesIO FeedParser StringIO TextIOWrapper closelog dolog initlog log logfile logfp maxlen nolog valid_boundary
cgitb html_escape
codecs make_encoding_map make_identity_dict
codeop PyCF_ALLOW_INCOMPLETE_INPUT PyCF_DONT_IMPLY_DEDENT
compileall Path main partial
concurrent.futures.process format_exception mp partial
contextlib GenericAlias MethodType deque wraps
copy dispatch_table
copyreg pickle_complex pickle_union
csv StringIO
ctypes.macholib.dyld accumulate chain combinations combinations_with_replacement compress count cycle dropwhile dyld_default_search dyld_env dyld_executable_path_search dyld_fallback_framework_path dyld_fallback_library_path dyld_framework_path dyld_image_suffix dyld_image_suffix_search dyld_library_path dyld_override_search filterfalse groupby islice pairwise permutations product repeat starmap takewhile tee zip_longest
dataclasses FunctionType
dbm ndbm
dis deoptmap main spec_op specialized
distutils.archive_util DistutilsExecError check_archive_formats getgrnam getpwnam log mkpath spawn warn
distutils.bcppcompiler CompileError DistutilsExecError LibError LinkError UnknownFileError gen_preprocess_options log newer write_file
distutils.ccompiler CompileError DistutilsModuleError DistutilsPlatformError LinkError UnknownFileError compiler_class log newer_group split_quoted
distutils.cmd DistutilsOptionError archive_util dep_util dir_util log util
distutils.command.bdist DistutilsOptionError DistutilsPlatformError ListCompat get_platform
distutils.command.bdist_dumb DistutilsPlatformError ensure_relative get_platform get_python_version log remove_tree
distutils.command.bdist_rpm DistutilsExecError DistutilsFileError DistutilsOptionError DistutilsPlatformError get_python_version log write_file
distutils.command.build DistutilsOptionError get_platform
distutils.command.build_clib DistutilsSetupError customize_compiler log
distutils.command.build_ext CCompilerError CompileError DistutilsError DistutilsOptionError DistutilsPlatformError DistutilsSetupError Extension customize_compiler get_config_h_filename get_platform get_python_version log newer_group py37compat
distutils.command.build_py DistutilsFileError DistutilsOptionError convert_path log
distutils.command.build_scripts convert_path log newer shebang_pattern sysconfig
distutils.command.check DistutilsSetupError
distutils.command.clean log remove_tree
distutils.command.config DistutilsExecError customize_compiler log
distutils.command.install DistutilsOptionError DistutilsPlatformError change_root convert_path fw get_config_vars get_platform log subst_vars write_file
distutils.command.install_data change_root convert_path
distutils.command.install_egg_info dir_util log
distutils.command.install_lib DistutilsOptionError
distutils.command.install_scripts log
distutils.command.register log warn
distutils.command.sdist DistutilsOptionError DistutilsTemplateError FileList TextFile archive_util convert_path dir_util file_util glob log warn
distutils.command.upload DistutilsError DistutilsOptionError HTTPError Request log spawn standard_b64encode urlopen urlparse
distutils.config RawConfigParser
distutils.core CCompilerError DistutilsArgError DistutilsError DistutilsSetupError PyPIRCCommand run_commands
distutils.cygwinccompiler CCompilerError CompileError DistutilsExecError DistutilsPlatformError check_output is_cygwincc suppress_known_deprecation write_file
distutils.dep_util DistutilsFileError
distutils.dir_util DistutilsFileError DistutilsInternalError ensure_relative log
distutils.dist DistutilsArgError DistutilsClassError DistutilsModuleError DistutilsOptionError FancyGetopt check_environ fix_help_options log message_from_file rfc822_escape strtobool translate_longopt
distutils.extension read_setup_file
distutils.fancy_getopt DistutilsArgError DistutilsGetoptError
distutils.file_util DistutilsFileError log
distutils.filelist DistutilsInternalError DistutilsTemplateError convert_path log
distutils.msvccompiler CompileError DistutilsExecError DistutilsPlatformError LibError LinkError MacroExpander convert_mbcs gen_lib_options get_build_architecture get_build_version log normalize_and_reduce_paths read_keys read_values
distutils.spawn DistutilsExecError log
distutils.sysconfig DistutilsPlatformError build_flags get_python_version parse_config_h parse_makefile pass_none py39compat
distutils.unixccompiler CompileError DistutilsExecError LibError LinkError compiler_fixup gen_lib_options gen_preprocess_options log newer sysconfig
distutils.util DistutilsByteCompileError DistutilsPlatformError get_macosx_target_ver get_macosx_target_ver_from_syscfg grok_environment_error log newer spawn split_version
distutils.version suppress_known_deprecation
doctest IncrementalNewlineDecoder StringIO namedtuple
email.base64mime a2b_base64 b2a_base64 b64encode
email.charset encode_7or8bit errors partial
email.contentmanager get_and_fixup_unknown_message_content get_message_content get_non_text_content get_text_content quoprimime set_bytes_content set_message_content set_text_content
email.feedparser BufferedSubFile NLCRE_bol NLCRE_crack NLCRE_eol NeedMoreData StringIO compat32 deque errors headerRE
email.generator BytesIO StringIO deepcopy fcre
email.header HeaderParseError ecre fcre
email.headerregistry parser utils
email.iterators StringIO
email.message BytesIO StringIO compat32 decode_b tspecials utils
email.mime.application encoders
email.mime.audio BytesIO encoders rule
email.mime.image encoders rule
email.mime.message message
email.mime.nonmultipart errors
email.mime.text Charset
email.parser StringIO TextIOWrapper compat32
email.policy HeaderRegistry linesep_splitter raw_data_manager
email.quoprimime ascii_letters digits hexdigits
email.utils escapesre rfc2231_continuation specialsre
encodings.idna unicodedata
encodings.quopri_codec BytesIO
encodings.uu_codec BytesIO
ensurepip resources
enum bltns reduce
filecmp demo filterfalse
ftplib print_line test
functools RLock get_cache_token namedtuple recursive_repr
getopt do_longs do_shorts long_has_args short_has_arg
getpass fallback_getpass unix_getpass win_getpass
glob magic_check magic_check_bytes
gzip main write32u
html.parser attrfind_tolerant charref commentclose endendtag endtagfind entityref incomplete interesting_normal locatestarttagend_tolerant piclose starttagopen tagfind_tolerant unescape
http.client urlsplit
http.cookiejar Absent cut_port_re debug deepvalues domain_match eff_request_host escape_path http2time is_HDN is_third_party iso2time join_header_words liberal_is_HDN logger lwp_cookie_str offset_from_tz_string parse_ns_headers reach request_host request_path request_port split_header_words strip_quotes time2isoz time2netscape timegm unmatched uppercase_escaped_char user_domain_match
http.server HTTPStatus nobody nobody_uid test
imaplib AllowedVersions Continuation Debug Flags InternalDate MapCRLF Mon2num Months Response_code Untagged_response Untagged_status timedelta timezone
imghdr PathLike test test_bmp test_exr test_gif test_jpeg test_pbm test_pgm test_png test_ppm test_rast test_rgb test_tiff test_webp test_xbm testall
imp SourcelessFileLoader machinery util
importlib.metadata FastPath FreezableDefaultDict List Lookup Optional Pair Prepared Sectioned Union always_iterable import_module method_cache pass_none starmap suppress unique_everseen
importlib.resources.abc BinaryIO Iterable NoReturn Optional Text Union
importlib.resources.readers unique_everseen
importlib.resources.simple List
importlib.util contextmanager
inspect OrderedDict attrgetter iskeyword namedtuple
json.decoder JSONArray JSONObject NaN NegInf PosInf c_scanstring py_scanstring scanner scanstring
json.encoder c_encode_basestring c_encode_basestring_ascii c_make_encoder
json.scanner c_make_scanner py_make_scanner
json.tool Path
lib2to3.btm_matcher reduce_tree
lib2to3.fixer_base PatternCompiler does_tree_import pygram
lib2to3.fixes.fix_apply Call Comma parenthesize pytree token
lib2to3.fixes.fix_asserts Name
lib2to3.fixes.fix_basestring Name
lib2to3.fixes.fix_buffer Name
lib2to3.fixes.fix_dict Call Dot Name fixer_util patcomp pytree
lib2to3.fixes.fix_except Assign Attr Name is_list is_tuple syms token
lib2to3.fixes.fix_exec Call Comma Name
lib2to3.fixes.fix_execfile ArgList Call Comma Dot LParen Name Node RParen String syms
lib2to3.fixes.fix_exitfunc Attr Call Comma Name Newline syms
lib2to3.fixes.fix_filter ArgList ListComp Name Node in_special_context parenthesize syms
lib2to3.fixes.fix_funcattrs Name
lib2to3.fixes.fix_future BlankLine
lib2to3.fixes.fix_getcwdu Name
lib2to3.fixes.fix_has_key Name parenthesize pytree
lib2to3.fixes.fix_idioms BlankLine Call Comma Name Node syms
lib2to3.fixes.fix_import FromImport dirname exists join sep syms token
lib2to3.fixes.fix_imports Name attr_chain
lib2to3.fixes.fix_input Call Name patcomp
lib2to3.fixes.fix_intern ImportAndCall touch_import
lib2to3.fixes.fix_isinstance token
lib2to3.fixes.fix_itertools Name
lib2to3.fixes.fix_itertools_imports BlankLine syms token
lib2to3.fixes.fix_long is_probably_builtin
lib2to3.fixes.fix_map ArgList Call ListComp Name Node in_special_context syms token
lib2to3.fixes.fix_metaclass Leaf Node syms token
lib2to3.fixes.fix_methodattrs Name
lib2to3.fixes.fix_ne pytree token
lib2to3.fixes.fix_next Call Name find_binding syms token
lib2to3.fixes.fix_nonzero Name
lib2to3.fixes.fix_numliterals Number token
lib2to3.fixes.fix_operator Call Name String touch_import
lib2to3.fixes.fix_paren LParen RParen
lib2to3.fixes.fix_print Call Comma Name String patcomp pytree token
lib2to3.fixes.fix_raise ArgList Attr Call Name is_tuple pytree token
lib2to3.fixes.fix_raw_input Name
lib2to3.fixes.fix_reduce touch_import
lib2to3.fixes.fix_reload ImportAndCall touch_import
lib2to3.fixes.fix_renames Name attr_chain
lib2to3.fixes.fix_repr Call Name parenthesize
lib2to3.fixes.fix_set_literal pytree syms token
lib2to3.fixes.fix_standarderror Name
lib2to3.fixes.fix_sys_exc Attr Call Name Node Number Subscript syms
lib2to3.fixes.fix_throw ArgList Attr Call Name is_tuple pytree token
lib2to3.fixes.fix_tuple_params Assign Name Newline Number Subscript pytree syms token
lib2to3.fixes.fix_types Name
lib2to3.fixes.fix_unicode token
lib2to3.fixes.fix_urllib Comma FromImport Name Newline Node alternates find_indentation syms
lib2to3.fixes.fix_ws_comma token
lib2to3.fixes.fix_xrange Call Name consuming_calls patcomp
lib2to3.fixes.fix_xreadlines Name
lib2to3.fixes.fix_zip ArgList Name Node in_special_context syms
lib2to3.main print_function with_statement
lib2to3.pgen2.driver load_packaged_grammar main parse pgen token tokenize
lib2to3.pgen2.grammar token
lib2to3.pgen2.parse token
lib2to3.pgen2.pgen token
lib2to3.pgen2.tokenize Binnumber Bracket Comment ContStr Decnumber Double Double3 Expfloat Exponent Floatnumber Funny Hexnumber Ignore Imagnumber Intnumber Name Number Octnumber Operator PlainToken Pointfloat PseudoExtras PseudoToken Single Single3 Special String Token Triple Whitespace any blank_re cookie_re detect_encoding double3prog endprogs group lookup maybe printtoken pseudoprog single3prog single_quoted tabsize tokenize_loop tokenprog triple_quoted
lib2to3.pygram driver pytree token
lib2to3.pytree StringIO
lib2to3.refactor bm chain find_root pygram token tokenize
logging.config StreamRequestHandler ThreadingTCPServer
mailcap UnsafeMailcapInput findparam lineno_sort_key listmailcapfiles lookup parsefield parseline readmailcapfile show subst test
mmap error
multiprocessing.connection AuthenticationError BufferTooShort ConnectionWrapper SocketClient SocketListener XmlClient XmlListener address_type arbitrary_address default_family families rebuild_connection reduce_connection reduction util
multiprocessing.dummy dict
multiprocessing.forkserver connection process reduction resource_tracker spawn util
multiprocessing.heap assert_spawning defaultdict reduction util
multiprocessing.managers AcquirerProxy ArrayProxy AutoProxy BarrierProxy BasePoolProxy ConditionProxy EventProxy IteratorProxy MakeProxyType NamespaceProxy PoolProxy ProcessError ProcessLocalSet RebuildProxy State all_methods convert_to_error dispatch format_exc get_context get_spawning_popen getpid listener_client process public_methods rebuild_as_list reduce_array reduction
multiprocessing.pool ExceptionWithTraceback MaybeEncodingError RemoteTraceback TimeoutError get_context job_counter mapstar rebuild_exc starmapstar util worker
multiprocessing.popen_forkserver forkserver reduction set_spawning_popen spawn
multiprocessing.popen_spawn_posix reduction set_spawning_popen spawn
multiprocessing.process AuthenticationString WeakSet
multiprocessing.queues Empty Finalize Full connection context debug info is_exiting register_after_fork
multiprocessing.reduction context
multiprocessing.resource_sharer process reduction util
multiprocessing.resource_tracker ReentrantCallError spawn util
multiprocessing.shared_memory partial resource_tracker
multiprocessing.sharedctypes assert_spawning class_cache get_context heap make_property prop_cache rebuild_ctype reduce_ctype reduction template typecode_to_type
multiprocessing.spawn get_start_method process reduction set_start_method util
multiprocessing.synchronize process sem_unlink util
multiprocessing.util close_fds process
optparse gettext ngettext
os st
pathlib attrgetter urlquote_from_bytes
pdb Union test
pickle FunctionType PyStringMap compatible_formats format_version islice maxsize pack partial unpack whichmodule
pickletools bytearray8 code2op decode_long pybuffer pybytearray read_bytearray8
pipes makepipeline stepkinds
pkgutil ModuleType iter_importer_modules iter_zipimport_modules namedtuple simplegeneric zipimporter
plistlib BytesIO ParserCreate
profile main
pstats Dict TupleComp add_callers add_func_stats cmp_to_key count_calls f8 func_get_function_name func_std_string func_strip_path
pty close select setraw tcgetattr tcsetattr waitpid
pydoc browse deque format_exception_only plaintext sort_attributes
queue heappop heappush time
quopri a2b_qp b2a_qp ishex main needsquoting quote unhex
re Scanner
reprlib get_ident islice
rlcompleter get_class_members
sched count namedtuple
selectors namedtuple
shelve BytesIO Pickler Unpickler
shlex StringIO
shutil nt
smtpd Devnull Options get_addr_spec get_angle_addr parseargs program usage warn
smtplib encode_base64
sndhdr get_long_be get_long_le get_short_be get_short_le namedtuple test test_8svx test_aifc test_au test_hcom test_sndr test_sndt test_voc test_wav testall tests
socketserver time
sqlite3 Timestamp
ssl create_connection namedtuple
statistics Counter bisect_left bisect_right defaultdict erf exp fabs fsum groupby hypot log mul namedtuple reduce repeat sqrt tau
stringprep unicodedata
sunau namedtuple
sysconfig expand_makefile_vars pardir realpath
tabnanny Whitespace errprint format_witnesses main
tarfile EOFHeaderError EmptyHeaderError InvalidHeaderError SubsequentHeaderError TruncatedHeaderError bltn_open calc_chksums copyfileobj itn main nti nts stn symlink_exception version
telnetlib test
threading WeakSet
timeit default_number default_repeat dummy_src_name reindent template
tkinter.commondialog Frame
tkinter.dialog Button Pack TclError
tkinter.dnd Icon Tester test
tkinter.filedialog Tk
tkinter.scrolledtext example
tkinter.simpledialog BaseWidget BitmapImage BooleanVar Button CallWrapper Canvas Checkbutton DoubleVar Entry EventType Grid Image IntVar Label LabelFrame Listbox Menu Menubutton Message NoDefaultRoot OptionMenu Pack PanedWindow PhotoImage Place Radiobutton Scale Scrollbar Spinbox StringVar Tcl TclError TclVersion Text Tk TkVersion Variable Widget Wm XView YView getboolean getdouble getint image_names image_types mainloop messagebox
tkinter.tix BaseWidget BitmapImage BooleanVar Button CObjView CallWrapper Canvas Checkbutton DialogShell DoubleVar Entry Event EventType ExFileSelectDialog FileSelectDialog FileTypeList Frame Grid Image IntVar Label Listbox Menu Menubutton Message NoDefaultRoot NoteBookFrame OptionName Pack PhotoImage Place Radiobutton ResizeHandle Scale Scrollbar ScrolledGrid ScrolledHList ScrolledListBox ScrolledTList ScrolledText ScrolledWindow Shell Spinbox StringVar Tcl TclError TclVersion Text TkVersion Toplevel Variable Wm getboolean getdouble getint image_names image_types mainloop
tokenize TextIOWrapper lookup main
trace main
traceback suppress
tracemalloc Iterable total_ordering
tty error tcdrain tcflow tcflush tcgetattr tcgetwinsize tcsendbreak tcsetattr tcsetwinsize
turtle Tbuffer config_dict deepcopy getmethparlist isfile join read_docstrings readconfig simpledialog split
typing CT_co NamedTupleMeta T_co T_contra VT_co V_co defaultdict io stdlib_re
typing_extensions GenericMeta T_co T_contra
unittest.case safe_repr strclass
unittest.loader fnmatch fnmatchcase util
unittest.main installHandler runner
unittest.mock CodeType FunctionTypes InvalidSpecError MethodType ModuleType RLock file_spec inplace iscoroutinefunction magic_methods numerics open_spec partial right safe_repr
unittest.result util wraps
unittest.runner registerResult
unittest.signals wraps
unittest.suite util
unittest.util Counter commonprefix namedtuple
urllib.parse ResultBase clear_cache splitattr splithost splitnport splitpasswd splitport splitquery splittag splittype splituser splitvalue to_bytes
urllib.request ContentTooShortError URLError ftpcache ftperrors localhost noheaders proxy_bypass_environment quote request_host thishost unquote unquote_to_bytes unwrap urljoin urlparse urlsplit urlunparse
urllib.robotparser Entry RuleLine
uu test
uuid bytes_ int_
warnings defaultaction onceregistry
wave namedtuple
webbrowser Chromium Netscape main register_X_browsers register_standard_browsers
wsgiref.handlers guess_scheme is_hop_by_hop
wsgiref.simple_server python_implementation
wsgiref.types TracebackType
wsgiref.validate assert_ bad_header_value_re check_content_type check_environ check_errors check_exc_info check_headers check_input check_iterator check_status check_string_type header_re
xdrlib BytesIO raise_conversion_error wraps
xml.dom.expatbuilder NodeFilter
xml.dom.minidom StringTypes defproperty domreg
xml.etree.ElementInclude urljoin
xml.etree.ElementTree ElementPath
xml.sax.expatreader SAXException SAXNotRecognizedException SAXNotSupportedException SAXParseException SAXReaderNotAvailable expat feature_external_ges feature_external_pes feature_namespace_prefixes feature_namespaces feature_string_interning feature_validation property_interning_dict property_xml_string saxutils
xml.sax.xmlreader SAXNotRecognizedException SAXNotSupportedException
xmlrpc.client Decimal expat
xmlrpc.server dumps gzip_decode gzip_encode loads partial signature
zipapp shebang_encoding
zipfile FastLookup LZMACompressor LZMADecompressor compressor_names crc32 main sizeCentralDir sizeEndCentDir sizeEndCentDir64 sizeEndCentDir64Locator sizeFileHeader stringCentralDir stringEndArchive stringEndArchive64 stringEndArchive64Locator stringFileHeader structCentralDir structEndArchive structEndArchive64 structEndArchive64Locator structFileHeader
zipimport alt_path_sep cp437_table path_sep
`;
