# shellcheck shell=bash
# Bash completion for smpzone.

_smpzone() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words
    local sending="--all --verbose --host-address --max-frame --trace --via --via-timeout"
    local changing="$sending --save --strict --accept --yes --force --reset-links --password-file"
    COMPREPLY=()

    if ((COMP_CWORD == 1)); then
        words="list show plan apply rescan export backup restore disable enable password unlock decode"
        words+=" check --help --version"
    elif [[ $previous == --revision ]]; then
        words="sas2 07-305r2 07-305r0 2006"
    elif [[ $previous == --accept ]]; then
        words="leak rights-gained unchecked unsaved-zpsds link-not-reset open-link split-port"
        words+=" stale-saved-group moved-cable unseen-module unsaved-module absent-shelf absent-device"
        words+=" missing-address other-port-open ports-differ shared-sata disk-in-use disk-use-unknown"
    elif [[ $previous == --max-frame ]]; then
        words="256 512 1020"
    elif [[ $previous == --via ]]; then
        mapfile -t COMPREPLY < <(compgen -c -- "$current")
        return 0
    elif [[ $previous == --via-timeout ]]; then
        words="5 30 120"
    elif [[ $previous == --host-address ]]; then
        words=$(cat /sys/class/sas_phy/phy-*/sas_address 2>/dev/null | sort -u)
    elif [[ $current == -* ]]; then
        case ${COMP_WORDS[1]} in
        show) words="$sending --policy --map --dot" ;;
        plan | apply) words="$changing --permf --pconf --map" ;;
        restore) words="$changing --map --exact" ;;
        disable | enable) words=$changing ;;
        export) words="$sending --portable --permf --pconf" ;;
        password) words="$sending --save --password-file --new-password-file" ;;
        backup | unlock) words=$sending ;;
        list) words="--max-frame --trace --via --via-timeout" ;;
        rescan) words="--max-frame --trace" ;;
        check) words="$sending --load --disrupt --yes --password-file --revision" ;;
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
