"""The first format."""

import sqlalchemy as sa
from alembic import op

# Alembic loads this file by its path, so the import must use the installed name.
from catalog.migrations.views import create_views  # type: ignore[import-not-found]

revision = "0001"
down_revision = None

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
DEGREE: sa.Double[float] = sa.Double().with_variant(sa.Numeric(asdecimal=False), "sqlite")


def upgrade() -> None:
    op.create_table(
        "grid",
        sa.Column("id", ID, autoincrement=False),
        sa.Column("digest", sa.LargeBinary(), nullable=False),
        sa.Column("levels", sa.Text(), nullable=False),
        sa.Column("factors", sa.Integer(), nullable=False),
        sa.Column("fewest_levels", sa.Integer(), nullable=False),
        sa.Column("most_levels", sa.Integer(), nullable=False),
        sa.CheckConstraint("factors >= 1 AND fewest_levels >= 2", name="grid_sizes"),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("digest"),
    )
    op.create_table(
        "measure",
        sa.Column("id", ID, autoincrement=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("factors", sa.Integer(), nullable=True),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("name"),
    )
    op.create_table(
        "monomial_list",
        sa.Column("id", ID, autoincrement=False),
        sa.Column("digest", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("digest"),
    )
    op.create_table(
        "number",
        sa.Column("id", ID, autoincrement=False),
        sa.Column("digest", sa.LargeBinary(), nullable=False),
        sa.Column("exact", sa.Text(), nullable=False),
        sa.Column("re", sa.Double(), nullable=False),
        sa.Column("im", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("digest"),
    )
    op.create_table(
        "pattern",
        sa.Column("id", ID, autoincrement=False),
        sa.Column("digest", sa.LargeBinary(), nullable=False),
        sa.Column("gwlp", sa.Text(), nullable=False),
        sa.Column("aberration", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("digest"),
    )
    op.create_table(
        "run",
        sa.Column("id", ID, autoincrement=False),
        sa.Column("token", sa.Text(), nullable=False),
        sa.Column("family", sa.Text(), nullable=False),
        sa.Column("parameters", sa.Text(), nullable=False),
        sa.Column("seed", sa.BigInteger(), nullable=True),
        sa.Column("version", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("started", sa.Text(), nullable=False),
        sa.Column("finished", sa.Text(), nullable=True),
        sa.Column("designs", sa.BigInteger(), nullable=False),
        sa.Column("new_designs", sa.BigInteger(), nullable=False),
        sa.Column("equal_weights", sa.BigInteger(), nullable=False),
        sa.Column("removed", sa.BigInteger(), nullable=False),
        sa.Column("complete_for", sa.Text(), nullable=True),
        sa.Column("owner", sa.Text(), nullable=True),
        sa.Column("heartbeat", sa.Double(), nullable=True),
        sa.CheckConstraint(
            "status IN ('running', 'interrupted', 'failed', 'complete')", name="run_status"
        ),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("token"),
    )
    op.create_table(
        "vector",
        sa.Column("id", ID, autoincrement=False),
        sa.Column("digest", sa.LargeBinary(), nullable=False),
        sa.Column("entries", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("digest"),
    )
    op.create_table(
        "design",
        sa.Column("id", ID, autoincrement=False),
        sa.Column(
            "label", sa.Text().with_variant(sa.Text(collation="C"), "postgresql"), nullable=False
        ),
        sa.Column("fingerprint", sa.BigInteger(), nullable=False),
        sa.Column("grid_id", ID, nullable=False),
        sa.Column("points", sa.Integer(), nullable=False),
        sa.Column("nodes", sa.Integer(), nullable=False),
        sa.Column("regular", sa.Boolean(), nullable=False),
        sa.Column("strength", sa.Integer(), nullable=False),
        sa.Column("pattern_id", ID, nullable=False),
        sa.Column("rotation_class", sa.BigInteger(), nullable=True),
        sa.Column("isomorphism_class", sa.BigInteger(), nullable=True),
        sa.Column("stored_degree", sa.Integer(), nullable=True),
        sa.CheckConstraint("nodes >= 1 AND points >= nodes AND strength >= 0", name="design_sizes"),
        sa.ForeignKeyConstraint(
            ["grid_id"],
            ["grid.id"],
        ),
        sa.ForeignKeyConstraint(
            ["pattern_id"],
            ["pattern.id"],
        ),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("label"),
    )
    op.create_index("design_by_class", "design", ["nodes", "isomorphism_class"])
    op.create_index("design_by_grid", "design", ["grid_id"])
    op.create_index("design_by_points", "design", ["points", "grid_id"])
    op.create_index("design_by_regular", "design", ["regular", "strength"])
    op.create_index("design_by_strength", "design", ["strength"])
    op.create_table(
        "frontier",
        sa.Column("run_id", ID),
        sa.Column("position", ID),
        sa.Column("item", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["run_id"], ["run.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("run_id", "position"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "measure_entry",
        sa.Column("measure_id", ID),
        sa.Column("position", sa.Integer()),
        sa.Column("part", sa.Text(), nullable=False),
        sa.Column("place", sa.Text(), nullable=False),
        sa.Column("exact", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["measure_id"], ["measure.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("measure_id", "position"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "monomial",
        sa.Column("monomial_list_id", ID),
        sa.Column("position", sa.Integer()),
        sa.Column("vector_id", ID, nullable=False),
        sa.ForeignKeyConstraint(["monomial_list_id"], ["monomial_list.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["vector_id"],
            ["vector.id"],
        ),
        sa.PrimaryKeyConstraint("monomial_list_id", "position"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "basis",
        sa.Column("design_id", ID),
        sa.Column("position", sa.Integer()),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("measure_id", ID, nullable=True),
        sa.Column("monomial_list_id", ID, nullable=False),
        sa.CheckConstraint(
            "(name = 'equal-weights') = (measure_id IS NOT NULL)", name="basis_measure"
        ),
        sa.ForeignKeyConstraint(["design_id"], ["design.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["measure_id"],
            ["measure.id"],
        ),
        sa.ForeignKeyConstraint(
            ["monomial_list_id"],
            ["monomial_list.id"],
        ),
        sa.PrimaryKeyConstraint("design_id", "position"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "coefficient",
        sa.Column("design_id", ID),
        sa.Column("position", sa.Integer()),
        sa.Column("vector_id", ID, nullable=False),
        sa.Column("number_id", ID, nullable=False),
        sa.ForeignKeyConstraint(["design_id"], ["design.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["number_id"],
            ["number.id"],
        ),
        sa.ForeignKeyConstraint(
            ["vector_id"],
            ["vector.id"],
        ),
        sa.PrimaryKeyConstraint("design_id", "position"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "design_name",
        sa.Column("name", sa.Text()),
        sa.Column("design_id", ID, nullable=False),
        sa.ForeignKeyConstraint(["design_id"], ["design.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("name"),
    )
    op.create_index("design_name_by_design", "design_name", ["design_id"])
    op.create_table(
        "factor",
        sa.Column("design_id", ID),
        sa.Column("position", sa.Integer()),
        sa.Column("name", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["design_id"], ["design.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("design_id", "position"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "node",
        sa.Column("design_id", ID),
        sa.Column("position", sa.Integer()),
        sa.Column("vector_id", ID, nullable=False),
        sa.Column("repeats", sa.Integer(), nullable=False),
        sa.CheckConstraint("repeats >= 1", name="node_repeats"),
        sa.ForeignKeyConstraint(["design_id"], ["design.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["vector_id"],
            ["vector.id"],
        ),
        sa.PrimaryKeyConstraint("design_id", "position"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "run_design",
        sa.Column("run_id", ID),
        sa.Column("design_id", ID),
        sa.ForeignKeyConstraint(["design_id"], ["design.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(["run_id"], ["run.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("run_id", "design_id"),
        sqlite_with_rowid=False,
    )
    op.create_index("run_design_by_design", "run_design", ["design_id"])
    op.create_table(
        "verdict",
        sa.Column("design_id", ID),
        sa.Column("measure_id", ID),
        sa.Column("verdict", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("rules", sa.Integer(), nullable=False),
        sa.Column("omitted", sa.Text(), nullable=True),
        sa.CheckConstraint("verdict IN ('yes', 'no', 'undecided')", name="verdict_word"),
        sa.ForeignKeyConstraint(["design_id"], ["design.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["measure_id"],
            ["measure.id"],
        ),
        sa.PrimaryKeyConstraint("design_id", "measure_id"),
        sqlite_with_rowid=False,
    )
    op.create_index("verdict_by_measure", "verdict", ["measure_id", "verdict"])
    op.create_table(
        "level_label",
        sa.Column("design_id", ID),
        sa.Column("factor_position", sa.Integer()),
        sa.Column("exponent", sa.Integer()),
        sa.Column("label", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["design_id", "factor_position"],
            ["factor.design_id", "factor.position"],
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(["design_id"], ["design.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("design_id", "factor_position", "exponent"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "rule",
        sa.Column("design_id", ID),
        sa.Column("position", sa.Integer()),
        sa.Column("measure_id", ID, nullable=False),
        sa.Column("basis_position", sa.Integer(), nullable=False),
        sa.Column("equal_weights", sa.Boolean(), nullable=False),
        sa.Column("positive", sa.Boolean(), nullable=False),
        sa.Column("weight_norm", sa.Double(), nullable=False),
        sa.Column("degree", DEGREE, nullable=False),
        sa.Column("degree_is_bound", sa.Boolean(), nullable=False),
        sa.Column("mixed_degree", DEGREE, nullable=False),
        sa.Column("mixed_degree_is_bound", sa.Boolean(), nullable=False),
        sa.Column("precision_id", ID, nullable=False),
        sa.Column("single_monomials", sa.Integer(), nullable=False),
        sa.Column("period_id", ID, nullable=True),
        sa.Column("precision_degree", sa.Integer(), nullable=True),
        sa.CheckConstraint("degree >= -1 AND mixed_degree >= -1", name="rule_degrees"),
        sa.ForeignKeyConstraint(
            ["design_id", "basis_position"],
            ["basis.design_id", "basis.position"],
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(["design_id"], ["design.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(
            ["measure_id"],
            ["measure.id"],
        ),
        sa.ForeignKeyConstraint(
            ["period_id"],
            ["vector.id"],
        ),
        sa.ForeignKeyConstraint(
            ["precision_id"],
            ["monomial_list.id"],
        ),
        sa.PrimaryKeyConstraint("design_id", "position"),
        sa.UniqueConstraint("design_id", "measure_id", "basis_position"),
        sqlite_with_rowid=False,
    )
    op.create_index("rule_by_degree", "rule", ["degree"])
    op.create_index("rule_by_mixed_degree", "rule", ["mixed_degree"])
    op.create_index("rule_by_positive", "rule", ["positive"])
    bound = sa.text("(degree_is_bound OR mixed_degree_is_bound)")
    op.create_index(
        "rule_with_bound", "rule", ["design_id"], sqlite_where=bound, postgresql_where=bound
    )
    op.create_table(
        "weight",
        sa.Column("design_id", ID),
        sa.Column("rule_position", sa.Integer()),
        sa.Column("node_position", sa.Integer()),
        sa.Column("number_id", ID, nullable=False),
        sa.ForeignKeyConstraint(
            ["design_id", "node_position"],
            ["node.design_id", "node.position"],
            initially="DEFERRED",
            deferrable=True,
        ),
        sa.ForeignKeyConstraint(
            ["design_id", "rule_position"], ["rule.design_id", "rule.position"], ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["number_id"],
            ["number.id"],
        ),
        sa.PrimaryKeyConstraint("design_id", "rule_position", "node_position"),
        sqlite_with_rowid=False,
    )
    create_views()
