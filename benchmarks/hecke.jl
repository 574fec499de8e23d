# Hecke's half of hecke.py. A line of input is a question and some lists of integers, with "|" between them.
# A line of output is the median CPU time in seconds, then the integers of the answer.

Base.find_package("Hecke") === nothing && exit(1)
using Hecke

const FEWEST_RUNS, MOST_RUNS, ENOUGH_SECONDS = 3, 15, 0.5

# POSIX counts this in microseconds.
cpu_seconds() = ccall(:clock, Clong, ()) / 1e6

square(entries) = matrix(ZZ, isqrt(length(entries)), isqrt(length(entries)), entries)

field(f) = number_field(polynomial_ring(QQ, :x)[1](f), :a; cached = false)[1]

function ring(f, irreducible)
    irreducible && return equation_order(field(f))
    A = StructureConstantAlgebra(polynomial_ring(QQ, :x)[1](f))
    return order(A, basis(A); check = false, isbasis = true, cached = false)
end

"Return a common denominator, then the numerators of the coefficients of a basis."
function lattice(L)
    K = number_field(L isa AbsSimpleNumFieldOrder ? L : order(L))
    entries = [coeff(K(b), k) for b in basis(L) for k in 0:degree(K)-1]
    d = reduce(lcm, denominator.(entries))
    return [d; numerator.(d .* entries)]
end

const ON_IDEALS = Dict(
    "product" => (I, J) -> I * J,
    "multiplier_ring" => (I, J) -> ring_of_multipliers(I),
    "colon" => (I, J) -> colon(I, J),
    "inverse" => (I, J) -> inv(I),
    # Hecke's sum may only join the generators, and leave the work to the first question about it.
    "sum" => (I, J) -> (K = I + J; basis_matrix(K; copy = false); K),
    "meet" => (I, J) -> intersect(I, J),
)

element(S, coefficients) = S(number_field(S)(polynomial_ring(QQ, :x)[1](coefficients)))

"The ideal of an integer and an element, whose coefficients follow the integer."
generated(S, entries) = ideal(S, entries[1], element(S, entries[2:end]))

scaled_order(K, m) =
    isone(m) ? equation_order(K) : order(K, [one(K); m .* basis(K)[2:end]]; isbasis = true, cached = false)

"Return the operation for a question of hecke_everyday.py on the maximal order O."
function everyday(question, O, data)
    if question == "primes_above"
        primes = Int.(data[1])
        return () -> [length(prime_decomposition(O, p)) for p in primes]
    elseif question == "valuation"
        p, g = data[1][1], element(O, data[2])
        P = only(Q for (Q, _) in prime_decomposition(O, Int(p)) if g in Q)
        ideals = [ideal(O, p^5, element(O, a)) for a in data[3:end]]
        foreach(norm, ideals)
        return () -> [valuation(I, P) for I in ideals]
    elseif question == "factor"
        ideals = [generated(O, entries) for entries in data]
        return () -> [length(factor(I)) for I in ideals]
    elseif question == "element_product"
        elements = [element(O, a) for a in data]
        return () -> [length([a * b for a in elements for b in elements])]
    elseif question == "element_quotient"
        elements = [number_field(O)(element(O, a)) for a in data]
        return () -> [length([a // b for a in elements for b in elements])]
    elseif question == "residue_units"
        return () -> elementary_divisors(multiplicative_group(quo(O, ideal(O, data[1][1]))[1])[1])
    end
    A, projection = quo(O, ideal(O, data[1][1]))
    residues = [projection(element(O, a)) for a in data[2:end]]
    question == "residue_product" && return () -> [length([a * b for a in residues for b in residues])]
    _, exponential = multiplicative_group(A)
    return () -> [order(preimage(exponential, a)) for a in residues]
end

const EVERYDAY = ("primes_above", "valuation", "factor", "element_", "residue_")

const ON_RINGS = Dict(
    "ring" => R -> [degree(R)],
    "overorders" => R -> [length(overorders(R))],
    "class_group" => R -> elementary_divisors(picard_group(R)[1]),
    "monoid" => R -> [length(ideal_class_monoid(R))],
    "bare_classes" => R -> [length(ideal_class_monoid(R))],
    "classes" => R -> [length(ideal_class_monoid(R))],
    "evaluated_classes" => R -> [length(map(evaluate, ideal_class_monoid(R)))],
)

"Return a function that makes a fresh operation, untimed, and one that turns its result into integers."
function prepare(question, data)
    if haskey(ON_IDEALS, question)
        f, (m,), first, second = data
        S = scaled_order(field(f), m)
        operation = ON_IDEALS[question]
        fresh(entries) = ideal(S, square(entries))
        return () -> (let I = fresh(first), J = fresh(second); () -> operation(I, J) end), lattice
    elseif startswith(question, "generated_")
        f, (m,), first, second = data
        S = scaled_order(field(f), m)
        operation = ON_IDEALS[chopprefix(question, "generated_")]
        return () -> (let I = generated(S, first), J = generated(S, second); () -> operation(I, J) end), lattice
    elseif any(prefix -> startswith(question, prefix), EVERYDAY)
        return () -> everyday(question, maximal_order(field(data[1])), data[2:end]), identity
    elseif question == "conjugate"
        return () -> (let A = square(data[1]), B = square(data[2]); () -> is_GLZ_conjugate(A, B) end), r -> [Int(r[1])]
    elseif question == "maximal_order"
        return () -> () -> maximal_order(field(data[1])), lattice
    end
    irreducible = is_irreducible(polynomial_ring(QQ, :x)[1](data[1]))
    return () -> () -> ON_RINGS[question](ring(data[1], irreducible)), identity
end

function measure(line)
    question, lists... = split(line, "|")
    setup, integers = prepare(question, [[ZZ(parse(BigInt, word)) for word in split(list)] for list in lists])
    answer, times, spoiled = nothing, Float64[], 0
    while length(times) < FEWEST_RUNS || (length(times) < MOST_RUNS && sum(times) < ENOUGH_SECONDS)
        operation = setup()
        compiled, start = Base.cumulative_compile_time_ns()[1], cpu_seconds()
        answer = operation()
        time = cpu_seconds() - start
        compiling = (Base.cumulative_compile_time_ns()[1] - compiled) / 1e9
        # A run in which Julia compiled anything does not count, unless it does so every time.
        (compiling == 0 || (spoiled += 1) > FEWEST_RUNS) && push!(times, max(time - compiling, 1e-6))
    end
    return [sort(times)[(end + 1) ÷ 2]; string.(integers(answer))]
end

Base.cumulative_compile_timing(true)
println("Hecke ", pkgversion(Hecke), " on Julia ", VERSION)
flush(stdout)
for line in eachline(stdin)
    try
        println(join(measure(line), " "))
    catch error
        error isa InterruptException && rethrow()
        println("failed: ", first(replace(sprint(showerror, error), "\n" => " "), 200))
    end
    flush(stdout)
end
