"""Reads the BI views, fits and predicts through psycopg or ODBC, and prints what it got.

Usage: client.py psycopg|odbc PORT, with the password in DASHBOARD_PASSWORD.
Client.java prints the same through JDBC.
"""
import datetime
import os
import sys

FIT = "SELECT blp_fit(components, y, CAST(? AS jsonb))::text FROM cases WHERE day < ?"
PREDICT = """SELECT quantile(pool_predict(CAST(? AS pool_model),
                                          ARRAY[dist_normal(?, ?), CAST(? AS dist)]), ?)"""


def connect(driver, port, password):
    if driver == "psycopg":
        import psycopg
        return psycopg.connect(host="127.0.0.1", port=port, dbname="postgres", user="dashboard",
                               password=password, autocommit=True)
    import pyodbc
    return pyodbc.connect(driver="PostgreSQL Unicode", server="127.0.0.1", port=port,
                          database="postgres", uid="dashboard", pwd=password, BoolsAsChar=0,
                          autocommit=True)


def cell(value):
    if value is None:
        return ""
    if isinstance(value, bool):
        return "t" if value else "f"
    if isinstance(value, float):
        return f"{value:.6f}"
    if isinstance(value, (int, str, datetime.datetime)):
        return str(value)
    raise TypeError(f"{value!r} is not a plain value")


def main(driver, port):
    cursor = connect(driver, port, os.environ["DASHBOARD_PASSWORD"]).cursor()

    def rows(query, *parameters):
        marked = query.replace("?", "%s") if driver == "psycopg" else query
        return cursor.execute(marked, parameters).fetchall()

    for view in "bi_scores", "bi_pit_histogram", "bi_reliability", "bi_fan":
        for row in rows(f"SELECT * FROM {view} WHERE model <> ? ORDER BY 1, 2, 3", "honest"):
            print("|".join(map(cell, row)))

    model = rows(FIT, '{"symmetric": true}', datetime.date(2025, 1, 1))[0][0]
    print(model)
    for level in range(1, 10):
        print(cell(rows(PREDICT, model, 1.5, 2.0, "logistic(2,1)", level / 10)[0][0]))

    try:
        cursor.execute("CREATE TEMP TABLE written ()")
    except Exception as error:
        print(error.sqlstate if driver == "psycopg" else error.args[0])


main(*sys.argv[1:])
