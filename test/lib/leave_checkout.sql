-- Goes back to the folder :data, and removes the temporary checkout in :folder.

\cd :data
\set nothing `rm -rf :'folder'`
