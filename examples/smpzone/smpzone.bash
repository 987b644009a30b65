# shellcheck shell=bash
# Bash completion for smpzone.

_smpzone() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words
    COMPREPLY=()

    if ((COMP_CWORD == 1)); then
        words="list show plan apply export disable password unlock decode --help --version"
    elif [[ $previous == --revision ]]; then
        words="sas2 07-305r2 07-305r0 2006"
    elif [[ $current == -* ]]; then
        case ${COMP_WORDS[1]} in
        show) words="--policy --all --map" ;;
        plan) words="--save --reset-links --permf --pconf" ;;
        apply) words="--save --yes --force --reset-links --permf --pconf --password-file" ;;
        export) words="--permf --pconf" ;;
        disable) words="--save --yes --password-file" ;;
        password) words="--save --password-file --new-password-file" ;;
        decode) words="--revision" ;;
        *) words= ;;
        esac
        words+=" --json --help"
    elif [[ $current == 0* ]]; then
        words=$(cat /sys/class/sas_device/expander-*/sas_address 2>/dev/null)
    else
        return 0 # policies, files and device nodes are all paths
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _smpzone smpzone
