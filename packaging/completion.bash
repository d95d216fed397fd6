# Bash completion for tidepool. Commands and options come from its help; anything else is completed as a file name.
_tidepool() {
    local current=${COMP_WORDS[COMP_CWORD]} words=
    if [[ $current == -* ]]; then
        words=$("$1" "${COMP_WORDS[@]:1:COMP_CWORD > 1}" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]*' | sort -u)
    elif ((COMP_CWORD == 1)); then
        words=$("$1" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z-]\+\) .*/\1/p')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _tidepool tidepool
