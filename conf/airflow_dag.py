"""An Airflow 3 DAG that solves a problem each day on YARN, and resumes it after a lost driver."""

from datetime import datetime, timedelta

from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator
from airflow.sdk import DAG

with DAG("tiller_portfolio", schedule="@daily", start_date=datetime(2026, 1, 1), catchup=False):
    # The task fails unless the status is optimal. result.json then says why, if its run.id is
    # this attempt's; otherwise the input was bad, and the driver's log has the message.
    SparkSubmitOperator(
        task_id="solve",
        conn_id="spark_default",
        application="/opt/tiller/lib/tiller.jar",
        properties_file="/opt/tiller/conf/spark-defaults.conf",
        application_args=[
            "solve", "hdfs:///jobs/portfolio/portfolio.yaml",
            "--set", "data.path=hdfs:///data/returns/day={{ ds }}",
            "--out", "hdfs:///jobs/portfolio/out/{{ ds }}",
            "--run-id", "{{ run_id }}-{{ ti.try_number }}",
            "--resume",
        ],
        retries=2,
        retry_delay=timedelta(minutes=5),
    )
