"""The views of format 0001, one for each exported table. A later format brings its own changes."""

from alembic import op

_OWN_NAMES = "FROM design_name WHERE design_id = design.id"
_NAMES = {
    "sqlite": f"SELECT group_concat(name, ', ') FROM (SELECT name {_OWN_NAMES} ORDER BY name)",
    "postgresql": f"""SELECT string_agg(name, ', ' ORDER BY name COLLATE "C") {_OWN_NAMES}""",
}
_RULE = "design.label, measure.name AS measure, basis.name AS basis"
_RULES = """design
        JOIN rule ON rule.design_id = design.id
        JOIN measure ON measure.id = rule.measure_id
        JOIN basis ON basis.design_id = rule.design_id AND basis.position = rule.basis_position"""
_VIEWS = {
    "designs": """
        design.label, ({names}) AS names, grid.levels, grid.factors, design.points, design.nodes,
        design.regular, design.strength, pattern.gwlp, verdict.verdict AS equal_weights,
        design.stored_degree
        FROM design
        JOIN grid ON grid.id = design.grid_id
        JOIN pattern ON pattern.id = design.pattern_id
        LEFT JOIN verdict ON verdict.design_id = design.id
            AND verdict.measure_id = (SELECT id FROM measure WHERE name = 'gaussian')""",
    "points": """
        design.label, vector.entries AS point, node.repeats
        FROM design
        JOIN node ON node.design_id = design.id
        JOIN vector ON vector.id = node.vector_id""",
    "coefficients": """
        design.label, vector.entries AS exponents, number.exact, number.re, number.im
        FROM design
        JOIN coefficient ON coefficient.design_id = design.id
        JOIN vector ON vector.id = coefficient.vector_id
        JOIN number ON number.id = coefficient.number_id""",
    "bases": """
        design.label, basis.name AS basis, measure.name AS measure, monomial.position,
        vector.entries AS exponents
        FROM design
        JOIN basis ON basis.design_id = design.id
        LEFT JOIN measure ON measure.id = basis.measure_id
        JOIN monomial ON monomial.monomial_list_id = basis.monomial_list_id
        JOIN vector ON vector.id = monomial.vector_id""",
    "rules": f"""
        {_RULE}, rule.equal_weights, rule.positive, rule.weight_norm, rule.degree,
        rule.mixed_degree, rule.degree_is_bound, rule.mixed_degree_is_bound, rule.precision_degree
        FROM {_RULES}""",
    "weights": f"""
        {_RULE}, vector.entries AS point, number.exact, number.re, number.im
        FROM {_RULES}
        JOIN weight ON weight.design_id = rule.design_id AND weight.rule_position = rule.position
        JOIN node ON node.design_id = weight.design_id AND node.position = weight.node_position
        JOIN vector ON vector.id = node.vector_id
        JOIN number ON number.id = weight.number_id""",
    "precision": f"""
        {_RULE}, vector.entries AS exponents,
        CASE WHEN monomial.position > rule.single_monomials THEN 'class' ELSE 'monomial' END
            AS scope,
        CASE WHEN monomial.position > rule.single_monomials THEN period.entries END AS period
        FROM {_RULES}
        JOIN monomial ON monomial.monomial_list_id = rule.precision_id
        JOIN vector ON vector.id = monomial.vector_id
        LEFT JOIN vector AS period ON period.id = rule.period_id""",
    "runs": """
        id, family, parameters, status, designs - removed AS designs, started, finished, version,
        seed, complete_for
        FROM run""",
}


def create_views() -> None:
    names = _NAMES[op.get_bind().dialect.name]
    for name, query in _VIEWS.items():
        op.execute(f'CREATE VIEW "{name}" AS SELECT{query.format(names=names)}')
