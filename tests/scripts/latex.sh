#!/usr/bin/env bash
# The report's tables compile.
source "$(dirname "$0")/common.sh"
awkward_run
grep -q textbf out/tables/*-throughput.tex
{
    printf '%s\n' '\documentclass{article}\usepackage{booktabs}\begin{document}'
    printf '\\input{%s}\\clearpage\n' out/tables/*.tex
    printf '%s\n' '\end{document}'
} >paper.tex
pdflatex -halt-on-error -interaction=nonstopmode paper.tex
