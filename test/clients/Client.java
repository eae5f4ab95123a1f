import java.sql.*;
import java.time.LocalDate;
import java.util.*;

/** The JDBC twin of client.py. Its argument is the port. */
class Client {
    static final String FIT =
        "SELECT blp_fit(components, y, CAST(? AS jsonb))::text FROM cases WHERE day < ?";
    static final String PREDICT =
        "SELECT quantile(pool_predict(CAST(? AS pool_model), ARRAY[dist_normal(?, ?), CAST(? AS dist)]), ?)";

    static String cell(Object value) {
        if (value == null) return "";
        if (value instanceof Boolean) return (Boolean) value ? "t" : "f";
        if (value instanceof Double) return String.format(Locale.ROOT, "%.6f", value);
        if (value instanceof Timestamp) return value.toString().replaceAll("\\.0$", "");
        if (value instanceof Number || value instanceof String) return value.toString();
        throw new IllegalArgumentException(value.getClass() + " is not a plain type");
    }

    static String rows(Connection connection, String query, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(query)) {
            for (int i = 0; i < parameters.length; i++) statement.setObject(i + 1, parameters[i]);
            ResultSet result = statement.executeQuery();
            StringJoiner lines = new StringJoiner("\n");
            while (result.next()) {
                StringJoiner line = new StringJoiner("|");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) line.add(cell(result.getObject(i)));
                lines.add(line.toString());
            }
            return lines.toString();
        }
    }

    public static void main(String[] arguments) throws SQLException {
        String url = "jdbc:postgresql://127.0.0.1:" + arguments[0] + "/postgres";
        try (Connection connection =
                 DriverManager.getConnection(url, "dashboard", System.getenv("DASHBOARD_PASSWORD"))) {
            for (String view : List.of("bi_scores", "bi_pit_histogram", "bi_reliability", "bi_fan"))
                System.out.println(
                    rows(connection, "SELECT * FROM " + view + " WHERE model <> ? ORDER BY 1, 2, 3", "honest"));

            String model = rows(connection, FIT, "{\"symmetric\": true}", LocalDate.of(2025, 1, 1));
            System.out.println(model);

            // From its fifth use, the driver prepares a statement on the server and switches to binary.
            for (int level = 1; level < 10; level++)
                System.out.println(rows(connection, PREDICT, model, 1.5, 2.0, "logistic(2,1)", level / 10.0));

            try {
                connection.createStatement().execute("CREATE TEMP TABLE written ()");
            } catch (SQLException error) {
                System.out.println(error.getSQLState());
            }
        }
    }
}
