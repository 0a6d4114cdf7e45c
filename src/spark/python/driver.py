"""Runs a job that samewise has compiled: semi-naive rounds, stratum by stratum. It sees counts, and never facts.

Each round's new facts go to Parquet, which cuts the lineage and survives a lost executor.
"""
import json
import os
import re
import sys
import uuid

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

import terms
import values

BROADCAST_ROWS = 200_000
KEY = ["kind", "s", "p", "o"]
COLUMNS = "s string, p string, o string, spellings array<string>, forms array<string>, round int, kind int"

with open(sys.argv[1] if os.path.exists(sys.argv[1]) else os.path.basename(sys.argv[1]), encoding="utf-8") as file:
    job = json.load(file)
languages = job["languages"]
spark = SparkSession.builder.appName("samewise saturate").getOrCreate()
work = f"{job['output']}.work-{uuid.uuid4().hex}"


def report(**fields):
    print("samewise:", json.dumps(fields), flush=True)


def stop(**fields):
    report(**fields)
    sys.exit(1)


def on_disk(path):
    place = spark._jvm.org.apache.hadoop.fs.Path(path)
    return place.getFileSystem(spark._jsc.hadoopConfiguration()), place


def literally(path):
    return re.sub(r"[][*?{}\\]", r"\\\g<0>", path)


def sql(text, **frames):
    for name, frame in frames.items():
        frame.createOrReplaceTempView(name)
    return spark.sql(text)


def store(frame, number):
    """Adds a round, and gives the number of its facts that match each pattern."""
    folder = f"{work}/round={number}"
    frame.write.partitionBy("kind").parquet(folder)
    written = spark.read.schema(COLUMNS).parquet(literally(folder))
    return list(written.selectExpr("count(*)", *(f"count_if({each})" for each in job["patterns"])).first())


def facts():
    return spark.read.schema(COLUMNS).parquet(literally(work))


def place_of(line, source):
    """Lines are numbered only here, since that takes another pass over the source."""
    if "path" not in source:
        return {"file": source["name"]}
    position = "struct(_metadata.file_block_start, monotonically_increasing_id()) AS position"
    lines = spark.read.text(source["path"]).selectExpr("value", "_metadata.file_name AS file", position)
    found = lines.where(F.expr("make_valid_utf8(value)") == line).selectExpr("min(struct(file, position)) AS first")
    before = lines.crossJoin(found).where("file = first.file AND position <= first.position")
    file, number = before.groupBy("file").count().first()
    return {"file": source["name"] if source["name"].endswith(file) else f"{source['name']} ({file})", "line": number}


def load():
    def lines(source):
        if "lines" in source:
            return spark.createDataFrame([(line,) for line in source["lines"]], "value string")
        system, pattern = on_disk(source["path"])
        if not system.globStatus(pattern):
            stop(missing=source["name"])
        return spark.read.text(source["path"])

    sources = [lines(source).withColumn("source", F.lit(number)) for number, source in enumerate(job["sources"])]
    counts = store(sql(job["load"], lines=union(sources)), 0)
    bad = facts().where(job["isBad"])
    first = bad.orderBy("s", "o").first()
    if first and not job["lenient"]:
        stop(bad=first.o[:1000], **place_of(first.o, job["sources"][int(first.s)]))
    report(round=0, facts=counts[0], skipped=bad.count())
    return counts


def union(frames):
    while len(frames) > 1:
        frames = [frames[at].union(frames[at + 1]) if frames[at + 1 :] else frames[at] for at in range(0, len(frames), 2)]
    return frames[0]


def derive(queries, number, counts):
    """The queries' conclusions that are not known yet. A query that reads an empty view does not run."""
    known = facts()
    ages = {"all": known, "stated": known.where("round = 0"), "old": known.where(f"round < {number}")}
    ages["new"] = known.where(f"round = {number}")
    live = [query for query in queries if all(counts[age][pattern + 1] for age, pattern in query["needs"])]
    if not live:
        return None
    for age, pattern in {tuple(view) for query in live for view in query["reads"]}:
        view = ages[age].where(job["patterns"][pattern])
        # The schema is small, and so is a late round.
        view = F.broadcast(view) if counts[age][pattern + 1] <= BROADCAST_ROWS else view
        view.createOrReplaceTempView(f"{age}_{pattern}")
    # Unlike a local checkpoint, a cache keeps its lineage, from which a lost executor's part is computed again.
    found = union([spark.sql(query["sql"]) for query in live]).distinct().persist()
    kinds = found.groupBy("kind").agg(F.count("*"), F.count("form")).collect()
    if any(forms for _, _, forms in kinds):
        found = found.groupBy(KEY).agg(F.expr("collect_set(coalesce(form, o)) AS forms"))
    else:
        found = found.drop("form")
    known = known.where(F.col("kind").isin([kind for kind, _, _ in kinds]))
    if sum(size for _, size, _ in kinds) <= BROADCAST_ROWS:
        known = known.join(F.broadcast(found), KEY, "left_semi")
    return found.join(known, KEY, "left_anti") if kinds else None


def saturate():
    stated = load()
    total, number = stated, 0
    nothing = [0] * len(stated)
    closed = {}
    for stratum in job["strata"]:
        closed = {**{pattern: total[pattern + 1] for pattern in stratum["closed"]}, **closed}
        queries, new, start = stratum["first"], nothing, number
        while True:
            old = [before - gained for before, gained in zip(total, new)]
            found = derive(queries, number, {"all": total, "stated": stated, "old": old, "new": new})
            new = nothing if found is None else store(found, number + 1)
            spark.catalog.clearCache()
            number += found is not None
            if not new[0]:
                break
            total = [before + gained for before, gained in zip(total, new)]
            queries = stratum["next"]
            report(round=number, facts=new[0])
            for pattern in (each for each, size in closed.items() if total[each + 1] != size):
                stop(reopened=pattern)
            if number - start == stratum.get("mostRounds"):
                return False
    return True


def configure():
    spark.conf.set("spark.sql.parser.escapedStringLiterals", "false")
    spark.conf.set("spark.sql.variable.substitute", "false")
    if spark.sparkContext.master.startswith("local") and not spark.sparkContext.getConf().contains("spark.sql.shuffle.partitions"):
        spark.conf.set("spark.sql.shuffle.partitions", 4 * spark.sparkContext.defaultParallelism)
    parsed = "struct<s: string, p: string, o: string, written: string, form: string>"
    spark.udf.register("parse_line", lambda line, scope: terms.parse_line(line, scope, languages), parsed)
    spark.udf.register("canonical", lambda term: terms.canonical(term, languages), "string")
    spark.udf.register("typed_form", lambda term: terms.typed_form(term, languages), "string")
    spark.udf.register("on_values", values.apply, "string")
    spark.udf.register("over_values", values.aggregate, "string")


configure()
system, output = on_disk(job["output"])
if system.exists(output):
    stop(exists=True)
try:
    complete = saturate()
    result = sql(job["result"], facts=facts())
    unfinished = f"{work}/_output"
    (result.write.parquet if job["format"] == "parquet" else result.write.text)(unfinished)
    totals = sql(job["totals"]).first().asDict()
    if not system.rename(on_disk(unfinished)[1], output):
        stop(exists=True)
    report(complete=complete, **totals)
finally:
    system.delete(on_disk(work)[1], True)
sys.exit(0 if complete else 3)
