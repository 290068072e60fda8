"""The database: schema, connections, writing, queries and verification."""
