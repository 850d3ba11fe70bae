// Written by bench/fit.py. Each line adds hundredths to the log-odds of an answer with its features.

export const CONFIDENCE_TERMS = `
93
28 against:abstractCollection
-3 against:aliasName
35 against:alternative
65 against:anything
-33 against:anything margin>=0
32 against:anything margin>=500
-8 against:called
95 against:className
-4 against:classWithMembers
-18 against:classWithMembers besideAnnotations
-29 against:classWithMembers part.is:str
-39 against:classWithMembers partFilled
53 against:commonBase
-27 against:commonBase footing:need
-31 against:commonBase margin>=60
30 against:commonBase noneLeftOut
-26 against:commonBase pays:guess
1 against:compared
-7 against:condition
26 against:condition unconstrained
30 against:condition use:parameter
-8 against:convention
-24 against:declaredUnion
32 against:declaredUnion for:sameName
19 against:docstring
-74 against:everydayClassName
61 against:example
-8 against:expected
-28 against:expected wholeSeen
55 against:faintHabit
58 against:family
39 against:firmHabit
-13 against:formatted
-21 against:formatted footing:use
59 against:habit
-23 against:habit for:example
-35 against:habit hasSubclass
-30 against:habit is:own
-24 against:habit onlyExamples
43 against:habit optional
19 against:habit part.footing:use
37 against:habit partFilled
43 against:habit pays:optional
-59 against:inspected
-16 against:likeliestClassWithMembers
24 against:onlyClassWithMember
-5 against:onlyClassWithMembers
77 against:operand
-1 against:otherBranch
-33 against:overridden
-85 against:overriding
4 against:partOfClassName
-31 against:partOfClassName method
31 against:partOfClassName public
-9 against:passedBeside
26 against:passedBeside default
26 against:passedBeside for:declaredUnion
-28 against:passedBeside unconstrained
-15 against:passedOn
32 against:passedOn seen
16 against:polymorphic
22 against:publicFamily
27 against:reassigned
10 against:sameName
-43 against:sameName besideAnnotations
-36 against:sameName is:own
-42 against:sameName rivals>=4
23 against:sameName use:inspected
-22 against:sameName use:member
4 against:seen
21 against:seen for:sameName
24 against:seen margin>=15
3 against:specialMethod
41 against:tested
-5 against:testedElsewhere
18 against:unconstrained
-8 against:wider
42 allSeen
40 allSeen for:className
-34 allSeen pays:branchLeftOut
-135 besideAnnotations
32 besideAnnotations empty:item
28 besideAnnotations footing:name
-21 besideAnnotations for:classWithMembers
41 besideAnnotations for:commonBase
-24 besideAnnotations for:onlyClassWithMember
-32 besideAnnotations for:passedOn
-42 besideAnnotations for:sameName
-45 besideAnnotations hints>=3
-27 besideAnnotations is:Sequence
28 besideAnnotations is:object
29 besideAnnotations isWidened
21 besideAnnotations margin>=0
-40 besideAnnotations margin>=500
44 besideAnnotations members>=2
26 besideAnnotations overrides
30 besideAnnotations part.guessed
37 besideAnnotations pays:width
30 besideAnnotations return
-28 besideAnnotations rivalsFail
38 besideAnnotations use:tested
-71 besideAnnotations wholeSeen
29 besideAnnotations widened
-46 branching
-25 branching is:int
45 branching is:library
21 branching is:object
47 branching method
-15 branching optional
31 branching otherUsual>=45
-15 branching pays:optional
25 branching pays:width
50 branching use:reassigned
-25 branching usual>=45
-10 constructor
15 constructor hints<1
38 constructor is:str
-27 constructor margin>=30
15 constructor members<1
15 constructor return
-31 constructor rivals>=4
34 constructor unconstrained
55 crowded
9 decorated
-14 default
34 default for:commonBase
18 default for:condition
46 default for:tested
51 default has:item
49 default is:bool
24 default margin>=30
-36 default margin>=6
37 default nestedParts
30 default part.unknownArrives
-31 default standard>=25
-29 default standard>=50
32 default use:operand
51 empty:argument
-143 empty:field
-18 empty:item
44 empty:item is:callable
38 empty:item members>=2
26 empty:item rivals>=2
-46 empty:item unknownObserved
31 empty:key
-94 empty:other
23 empty:other has:item
-12 empty:result
-21 empty:result otherUsual<25
2 empty:value
36 empty:value has:item
24 empty:value margin>=15
54 empty:value rivals>=2
-46 footing:name
37 footing:name partFilled
-41 footing:name special
90 footing:need
-45 footing:need is:callable
68 footing:need is:own
-18 footing:need places>=4
37 footing:need use:escapes
8 footing:nothing
-5 footing:source
23 footing:source for:polymorphic
52 footing:use
-38 footing:use is:int
-36 footing:use margin>=30
-41 footing:use otherUsual>=25
-24 footing:use places>=2
-31 footing:use private
-34 footing:use return
71 footing:use standard>=25
28 footing:use usual>=70
34 for:abstractCollection
47 for:abstractCollection method
106 for:aliasName
23 for:aliasName places<1
68 for:alternative
18 for:alternative otherUsual<25
18 for:alternative rivals<1
-47 for:anything
38 for:called
-22 for:className
23 for:className hints>=3
31 for:className wholeSeen
-33 for:classWithMembers
18 for:classWithMembers for:declaredUnion
37 for:classWithMembers hints>=4
-24 for:classWithMembers part.is:str
6 for:commonBase
-29 for:commonBase part.is:str
-41 for:commonBase special
32 for:commonBase use:reassigned
34 for:compared
28 for:compared is:own
28 for:compared pays:guess
19 for:compared places<1
29 for:compared rivals<1
49 for:condition
24 for:condition parameter
17 for:condition wholeSeen
8 for:convention
34 for:convention is:Iterable
-96 for:declaredUnion
25 for:declaredUnion for:reassigned
34 for:declaredUnion for:tested
27 for:declaredUnion is:library
73 for:declaredUnion otherUsual>=25
29 for:declaredUnion standard<25
28 for:declaredUnion use:attribute
6 for:docstring
20 for:docstring for:passedOn
24 for:docstring otherUsual>=25
43 for:docstring rivals>=2
23 for:docstring use:member
-41 for:everydayClassName
-39 for:example
23 for:example for:habit
57 for:example rivals<1
43 for:example unknownObserved
20 for:example use:escapes
10 for:expected
18 for:expected is:bool
27 for:expected is:bytes
24 for:expected optional
-27 for:expected otherUsual>=45
24 for:expected pays:optional
29 for:expected usual<1
-17 for:faintHabit
-33 for:faintHabit members>=2
25 for:faintHabit unconstrained
-30 for:family
34 for:family public
-31 for:family standard>=50
16 for:firmHabit
22 for:firmHabit for:overridden
26 for:firmHabit for:passedBeside
38 for:firmHabit is:int
28 for:firmHabit use:reassigned
19 for:formatted
-22 for:formatted margin>=30
23 for:formatted unconstrained
48 for:habit
-24 for:habit for:tested
-27 for:habit is:bool
31 for:habit onlyExamples
-36 for:habit use:expected
-26 for:habit use:testedForNone
87 for:inspected
22 for:inspected is:object
22 for:inspected members>=1
22 for:inspected parameter
22 for:inspected use:inspected
21 for:inspected usual<1
81 for:likeliestClassWithMembers
24 for:likeliestClassWithMembers is:own
-30 for:likeliestClassWithMembers use:condition
-8 for:onlyClassWithMember
20 for:onlyClassWithMember for:seen
33 for:onlyClassWithMember hints>=3
21 for:onlyClassWithMember places>=2
25 for:onlyClassWithMember private
35 for:onlyClassWithMember unknownObserved
20 for:onlyClassWithMember wholeSeen
66 for:onlyClassWithMembers
32 for:onlyClassWithMembers for:sameName
24 for:onlyClassWithMembers hints>=2
20 for:onlyClassWithMembers standard<25
2 for:operand
27 for:operand places>=2
21 for:otherBranch
-27 for:otherBranch members>=1
31 for:otherBranch use:reassigned
6 for:overridden
53 for:overridden is:own
40 for:overridden use:member
25 for:overridden use:tested
10 for:overriding
-46 for:overriding usual<1
-38 for:overriding usual>=1
39 for:overriding wholeSeen
-34 for:partOfClassName
45 for:partOfClassName use:member
-39 for:passedBeside
34 for:passedBeside margin>=30
-38 for:passedBeside noneLeftOut
32 for:passedBeside places<1
26 for:passedBeside use:expected
19 for:passedBeside usual>=85
1 for:passedOn
-27 for:passedOn has:key
-40 for:passedOn margin>=30
-23 for:passedOn part.guessed
20 for:passedOn places>=4
-45 for:passedOn seenLeftOut
21 for:passedOn use:alternative
-49 for:passedOn use:reassigned
25 for:passedOn usual>=70
24 for:polymorphic
21 for:polymorphic margin>=500
27 for:polymorphic seen
-42 for:publicFamily
10 for:reassigned
22 for:reassigned is:own
36 for:sameName
26 for:sameName is:object
-38 for:sameName nestedParts
-45 for:sameName part.is:own
-48 for:sameName usual<1
48 for:seen
29 for:seen is:float
38 for:seen is:int
23 for:seen is:object
-34 for:seen noneUnseen
-31 for:seen otherUsual>=70
-40 for:seen overridden
30 for:seen use:compared
89 for:specialMethod
22 for:specialMethod is:str
34 for:specialMethod wholeSeen
48 for:tested
48 for:tested method
-36 for:tested part.is:str
33 for:tested places>=1
-23 for:tested usual>=45
56 for:testedElsewhere
87 for:unconstrained
22 for:unconstrained is:typeVariable
22 for:unconstrained members>=1
22 for:unconstrained unconstrained
-47 for:unpacked
27 for:visited
-2 for:wider
-20 guessed
48 guessed is:abstract
25 guessed is:dict
-37 guessed return
-32 guessed use:testedForNone
33 has:argument
26 has:argument hints>=1
43 has:field
43 has:field method
-36 has:field parameter
33 has:field unconstrained
9 has:item
46 has:item otherUsual>=25
21 has:item places>=4
29 has:item usual>=1
-67 has:key
-26 has:key special
-21 has:key standard<25
9 has:other
-17 has:result
-26 has:value
-20 has:value hints>=3
-21 has:value use:parameter
-113 hasBase
-5 hasSubclass
-31 hasSubclass otherUsual>=45
48 hasSubclass rivals<1
-1 hints<1
-31 hints<1 is:str
-8 hints>=1
47 hints>=1 margin>=500
39 hints>=1 overrides
-29 hints>=1 places>=4
29 hints>=1 use:condition
-20 hints>=1 use:probed
34 hints>=2
33 hints>=2 pays:sample
28 hints>=2 places>=2
-32 hints>=2 use:inspected
18 hints>=3
-34 hints>=3 is:dict
-28 hints>=3 nestedParts
35 hints>=3 pays:guess
-27 hints>=3 pays:sample
40 hints>=3 places>=2
20 hints>=3 rivals>=4
48 hints>=4
30 hints>=4 nested
28 hints>=4 use:indexed
-1 is:Generator
11 is:Iterable
-26 is:Iterable nestedParts
-31 is:Iterable unknownObserved
-45 is:Iterator
53 is:Mapping
-41 is:Self
41 is:Sequence
24 is:Sequence part.unknownArrives
41 is:Sequence use:parameter
2 is:abstract
-40 is:abstract places>=1
-33 is:abstract return
-40 is:abstract wholeSeen
37 is:bool
23 is:bool places>=2
73 is:bool rivals<1
-22 is:bool rivals>=4
51 is:bool wholeSeen
30 is:bytes
36 is:bytes use:escapes
44 is:bytes wholeSeen
4 is:callable
52 is:callable rivals>=1
-102 is:class
-31 is:dict
33 is:dict part.optional
31 is:dict rivals>=2
21 is:dict unknownArrives
-28 is:fixedTuple
29 is:fixedTuple nestedParts
-42 is:float
24 is:float otherUsual>=25
34 is:float rivals>=1
26 is:float usual<1
22 is:float widened
31 is:int
24 is:int use:condition
5 is:library
-36 is:library members>=3
51 is:library otherUsual<25
31 is:library rivals>=4
59 is:library standard<25
-41 is:library usual<1
-39 is:list
35 is:list rivals>=1
-36 is:list rivals>=4
35 is:list standard>=25
123 is:object
24 is:object use:inspected
39 is:own
16 is:set
64 is:str
-34 is:str use:member
-51 is:str usual<1
-24 is:str widened
-26 is:tuple
-82 is:typeVariable
24 is:typeVariable otherUsual<25
24 is:typeVariable standard<25
24 isWidened
-11 margin<0
-28 margin<0 unknownObserved
-47 margin>=0
28 margin>=0 members>=2
-43 margin>=0 otherUsual<25
-51 margin>=0 otherUsual>=25
25 margin>=0 otherUsual>=45
-29 margin>=0 usual>=25
-22 margin>=15
-23 margin>=15 part.unknownArrives
-22 margin>=15 standard>=70
20 margin>=15 use:condition
-35 margin>=15 usual>=45
-39 margin>=15 wholeSeen
-14 margin>=30
33 margin>=30 usual>=25
-27 margin>=500
-29 margin>=500 part.footing:name
38 margin>=500 part.is:own
29 margin>=500 pays:sample
-42 margin>=500 placeholder
-54 margin>=6
53 margin>=6 part.guessed
6 margin>=60
-22 margin>=60 places>=4
126 members<1
45 members<1 rivals<1
41 members<1 unused
67 members>=1
40 members>=1 places>=4
-62 members>=2
33 members>=2 nestedParts
38 members>=2 part.footing:use
-15 members>=2 places>=4
-25 members>=2 unused
46 members>=2 use:inspected
8 members>=3
-12 method
31 method use:testedForNone
28 nested
27 nested noneLeftOut
24 nested use:member
-31 nestedParts
25 nestedParts optional
25 nestedParts pays:optional
-25 nestedParts usual>=1
-33 noneLeftOut
27 noneLeftOut places>=2
36 noneLeftOut widened
-60 noneUnseen
-23 noneUnseen places>=2
-40 noneUnseen seen
14 onlyExamples
25 onlyExamples optional
25 onlyExamples pays:optional
47 onlyExamples unconstrained
41 onlyExamples unknownObserved
19 onlyExamples use:escapes
17 onlyExamples use:operand
119 optional
44 optional places<1
-30 optional rivals>=2
26 optional use:condition
-17 optional use:tested
14 otherUsual<25
48 otherUsual<25 standard>=25
33 otherUsual>=25
27 otherUsual>=25 places>=2
-8 otherUsual>=45
-34 otherUsual>=45 rivalsFail
-53 otherUsual>=45 standard>=50
-33 otherUsual>=45 use:attribute
-22 otherUsual>=70
31 otherUsual>=70 partFilled
37 otherUsual>=70 pays:guess
25 otherUsual>=70 places<1
-38 otherUsual>=70 wholeSeen
10 overridden
-25 overridden use:escapes
-26 overrides
31 overrides part.is:own
26 overrides places>=4
-26 overrides standard<25
24 overrides use:condition
-41 overrides usual>=1
-45 overrides usual>=25
-47 parameter
-53 part.footing:name
-31 part.footing:name use:member
-16 part.footing:nothing
10 part.footing:source
-38 part.footing:source standard<25
-13 part.footing:source usual>=25
-74 part.footing:use
-15 part.guessed
47 part.guessed part.is:typeVariable
-21 part.hasBase
-87 part.is:own
64 part.is:own seen
-40 part.is:own use:indexed
63 part.is:str
-1 part.is:typeVariable
24 part.members>=2
31 part.members>=3
77 part.onlyExamples
23 part.onlyExamples public
-10 part.optional
-39 part.optional rivals<1
31 part.optional rivals>=2
-40 part.optional wholeSeen
-58 part.seenLeftOut
1 part.uncovered
17 part.unknownArrives
-91 part.unknownObserved
23 part.unknownObserved unknownArrives
43 part.unknownObserved unknownObserved
-73 partFilled
35 partFilled unknownArrives
-10 pays:arrival
-102 pays:branchLeftOut
-31 pays:branchLeftOut public
-53 pays:clash
41 pays:downcast
-33 pays:guess
36 pays:guess placeholder
-39 pays:guess use:return
20 pays:guessInUnion
1 pays:loneSample
-4 pays:mixedContents
-10 pays:noneRejected
-29 pays:noneRejected places>=1
-77 pays:optional
-28 pays:optional private
-30 pays:optional rivals>=2
26 pays:optional use:condition
-17 pays:optional use:tested
-48 pays:optional wholeSeen
-10 pays:rejected
11 pays:sample
24 pays:sample places>=1
-46 pays:sampleResult
-24 pays:testedLeftOut
6 pays:typeVariable
26 pays:undocumented
-3 pays:width
-25 pays:width unused
-44 placeholder
-43 placeholder places>=1
23 placeholder unknownObserved
15 places<1
3 places>=1
16 places>=2
-34 places>=2 rivals>=2
39 places>=2 unknownArrives
31 places>=2 use:operand
38 places>=4
-29 places>=4 standard>=25
39 private
-26 private use:attribute
-97 privateClass
13 public
57 return
-34 return rivalsFail
72 rivals<1
31 rivals<1 use:compared
34 rivals<1 usual>=70
15 rivals>=1
-32 rivals>=1 standard>=70
-49 rivals>=1 use:return
4 rivals>=2
-60 rivals>=2 usual>=45
-18 rivals>=4
33 rivals>=4 standard>=25
-21 rivals>=4 use:attribute
93 rivalsFail
69 rivalsFail use:member
26 rivalsFail usual>=25
-17 seen
-74 seenLeftOut
-45 special
26 special use:compared
38 special usual<1
-19 standard<25
-29 standard<25 use:inspected
-36 standard>=25
28 standard>=25 use:escapes
58 standard>=50
19 standard>=70
-99 starred
-4 unconstrained
33 unconstrained use:condition
29 uncovered
-19 unknownArrives
-41 unknownArrives unused
-33 unknownArrives usual>=1
35 unknownBase
-46 unknownObserved
28 unused
-42 use:alternative
20 use:alternative use:attribute
-6 use:attribute
29 use:attribute use:expected
29 use:attribute use:member
18 use:called
-67 use:compared
-30 use:condition
36 use:condition usual>=25
-26 use:escapes
22 use:escapes use:indexed
-18 use:escapes use:inspected
-23 use:escapes use:tested
-16 use:expected
-28 use:indexed
-30 use:inspected
17 use:member
28 use:operand
-22 use:operand usual>=45
36 use:operand wholeSeen
-9 use:parameter
-14 use:probed
21 use:raised
-35 use:reassigned
23 use:return
72 use:sliceBound
-127 use:tested
-14 use:testedForNone
-27 use:testedForNone usual>=45
39 use:text
-28 use:unpacked
33 use:unpacked usual<1
-70 usual<1
18 usual>=1
-23 usual>=25
-4 usual>=45
78 usual>=70
-15 usual>=85
81 wholeSeen
30 widened
`;
