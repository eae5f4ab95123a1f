\echo Use "CREATE EXTENSION pool" to load this file. \quit

