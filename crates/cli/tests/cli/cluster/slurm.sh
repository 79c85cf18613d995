#!/bin/sh
# Slurm's commands, each by a link of its name, and `node ARRAY INDEX`, which runs a task.
# The state is in the folder of the links. A file `before-NAME` or `after-NAME` there runs as part of a command.
cd "${0%/*}" || exit
name=${0##*/}
echo "$name $*" >> calls
[ ! -e "before-$name" ] || . "./before-$name"

# ARRAY INDEX STATE NODE REASON
list() {
    echo "$1|$2|$3|$4|${partitions:-main}|1|$5" > "new-$1-$2"
    mv "new-$1-$2" "task-$1-$2"
}

case $name in
sbatch)
    echo >> arrays
    id=$(($(wc -l < arrays)))
    while [ "$1" != --chdir ]; do
        case $1 in --array=*) last=${1#*-*-*-} ;; esac
        shift
    done
    echo "$id $2" >> folders
    shift 2
    printf '%s\n' "$@" > "command-$id"
    for index in $(seq 0 "${last%\%*}"); do
        list "$id" "$index" PENDING '' "${reason:-Priority}"
        [ -n "$reason" ] || "$PWD/node" "$id" "$index"
    done
    [ ! -e after-sbatch ] || . ./after-sbatch
    echo "$id$cluster"
    ;;
node)
    state=COMPLETED
    tr '\n' '\0' < "command-$1" | SLURM_ARRAY_TASK_ID=$2 xargs -0 /bin/sh || state=FAILED
    list "$1" "$2" $state n1 None
    ;;
squeue)
    case $* in
    *%Z*) cat folders ;;
    *--jobs=*) cat task-* ;;
    *) grep -h PENDING task-* ;;
    esac 2> /dev/null
    ;;
esac
exit 0
