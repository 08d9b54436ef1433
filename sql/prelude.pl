% SQL's comparisons and aggregates, for exported rules. A NULL is null(N), and each has its own N.

hv_null(X) :- compound(X), X = null(_).

% A compound term in a fact equals the text that spells it.
hv_plain(X, X) :- ( number(X) ; atom(X) ), !.
hv_plain(X, Text) :- format(atom(Text), '~w', [X]).

hv_compare(X, Test, Y) :-
    \+ hv_null(X), \+ hv_null(Y), hv_plain(X, A), hv_plain(Y, B),
    (   number(A), number(B) -> Order is sign(A - B)
    ;   atom_string(A, S), atom_string(B, T), compare(C, S, T), nth0(N, [<, =, >], C), Order is N - 1
    ),
    !, call(Test, Order, 0).

hv_days(From, To, Days) :- hv_day(From, A), hv_day(To, B), !, Days is round((B - A) / 86400).
hv_days(_, _, null(days)).

hv_day(Date, Stamp) :-
    atom(Date), sub_atom(Date, 0, 10, _, Day), atom_concat(Day, 'T00:00:00Z', Text), parse_time(Text, Stamp).

hv_ratio(Part, Whole, Ratio) :- number(Part), number(Whole), Whole =\= 0, !, Ratio is float(Part) / Whole.
hv_ratio(_, _, null(ratio)).

hv_at_least(Needed, Goals) :- findall(held, (lists:member(Goal, Goals), once(Goal)), Held), length(Held, N), N >= Needed.

hv_aggregate(Function, X, Goal, Result) :-
    findall(X, (Goal, \+ hv_null(X)), Values), once(hv_reduce(Function, Values, Result)).

hv_reduce(count, Values, N) :- length(Values, N).
hv_reduce(distinct, Values, N) :- sort(Values, Set), length(Set, N).
hv_reduce(sum, Values, Sum) :- sum_list(Values, S), hv_round(S, Sum).
hv_reduce(_, [], null(nothing)).
hv_reduce(avg, Values, Mean) :- sum_list(Values, S), length(Values, N), hv_round(S / N, Mean).
hv_reduce(min, Values, Least) :- min_list(Values, Least).
hv_reduce(max, Values, Most) :- max_list(Values, Most).

hv_round(X, Rounded) :- Rounded is round(X * 10000 + copysign(1.0e-7, X)) / 10000.
