"""Printed against computed: every result of every paper, with its verdict."""
